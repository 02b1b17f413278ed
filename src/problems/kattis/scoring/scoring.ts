/** What Kattis's ways to score have in common. */
import { lineage } from "../../../grading/grader/tree.ts";
import type { ProblemRequest } from "../../../schemas/problem.ts";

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
export function passFailScoring(homes: string[]): Scoring {
  const groups = [...new Set(homes.map(topOf))].map((name) =>
    isSample(name) ? { name, points: 0 } : { name },
  );
  return { groupOf: topOf, groups };
}
