/** What Kattis's ways to score have in common. */
import { lineage } from "../../../grading/grader/tree.ts";
import type { ProblemRequest } from "../../../schemas/problem.ts";
import type { Reading } from "../../reading.ts";
import type { DataSettings, Folders } from "../settings.ts";

/** Made from the folder of each test, in order. */
export interface Scoring extends Pick<ProblemRequest, "groups" | "grader"> {
  /** The name of the group for the tests of a folder. */
  groupOf(folder: string): string;
}

export function topOf(folder: string): string {
  return lineage(folder)[1] ?? "";
}

export function isSample(folder: string): boolean {
  return topOf(folder).toLowerCase() === "sample";
}

/** The verdict says whether all passed. The score counts the secret tests that did. */
export function passFailScoring(homes: string[], folders: Folders, { note }: Reading): Scoring {
  const isLenient = ({ grading, grader_flags = [] }: DataSettings): boolean =>
    grading === "custom" || grader_flags.some((flag) => /accept|ignore_sample/.test(flag));
  if (homes.flatMap(lineage).some((folder) => isLenient(folders.own(folder) ?? {})))
    note(
      "The package's grader settings are not used, as it is not of the type scoring. Every test must pass.",
    );
  const groups = [...new Set(homes.map(topOf))].map((name) =>
    isSample(name) ? { name, points: 0 } : { name },
  );
  return { groupOf: topOf, groups };
}
