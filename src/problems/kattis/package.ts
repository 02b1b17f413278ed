/** Reads a Kattis problem package, in the legacy layout or the current one. */
import { posix } from "node:path";
import { type Limits, MEBIBYTE } from "../../../sandbox/limits.ts";
import type { ProblemRequest } from "../../schemas/problem.ts";
import { readSettings } from "../files/document.ts";
import { type FileTree, invalid, subtree, textIn } from "../files/tree.ts";
import { importedLimits, scaled } from "../imported.ts";
import type { Reading } from "../reading.ts";
import { withConstants } from "./constants.ts";
import { readIncludes } from "./includes.ts";
import { currentScoring } from "./scoring/current.ts";
import { legacyScoring } from "./scoring/legacy.ts";
import { passFailScoring } from "./scoring/scoring.ts";
import { Folders, isLegacy, isOfKind, type Metadata, metadataSchema, ourLanguage } from "./settings.ts";
import { readCases, TEST_DATA, testOf } from "./tests.ts";
import { readValidation } from "./validator.ts";

/** What a jury counts on when it states none. */
const USUAL_LIMITS = { memoryMb: 2_048, outputBytes: 8 * MEBIBYTE };

export function isKattisPackage(tree: FileTree): boolean {
  return subtree(tree, "data").paths.some((path) => TEST_DATA.test(path));
}

export async function readKattisPackage(written: FileTree, reading: Reading): Promise<ProblemRequest> {
  const metadata = (await readSettings(written, metadataSchema, "problem.yaml", "problem.yml")) ?? {};
  if (isOfKind(metadata, "submit-answer"))
    throw invalid("It is of the type submit-answer, in which answers are handed in, and not a program");
  const tree = await withConstants(written);
  noteWhatIsLeftOut(tree, metadata, reading);
  const validation = await readValidation(tree, metadata, reading);

  const data = subtree(tree, "data");
  const pairs = await readCases(data, !isOfKind(metadata, "interactive"), reading);
  const homes = pairs.map(({ folder }) => folder);
  const folders = await Folders.read(data, homes, metadata);
  const givesScores = validation.isOwn && (!isLegacy(metadata) || isOfKind(metadata, "score"));
  const scoring = scoresByGrader(metadata, data) ? legacyScoring : currentScoring;
  const { groupOf, ...scheme } = isOfKind(metadata, "scoring")
    ? await scoring(homes, { tree, folders, givesScores }, reading)
    : passFailScoring(homes, folders, reading);
  const tests: ProblemRequest["tests"] = [];
  for (const pair of pairs)
    tests.push({
      ...(await testOf(pair, { data, folders, validation }, reading)),
      group: groupOf(pair.folder),
    });

  const { name } = metadata;
  return {
    title: typeof name === "object" ? (name.en ?? Object.values(name)[0]) : name,
    languages: languagesOf(metadata, reading),
    tests,
    checker: validation.checker,
    ...scheme,
    ...(await readIncludes(tree, reading)),
    limits: await limitsOf(tree, metadata, reading),
  };
}

function noteWhatIsLeftOut(tree: FileTree, { grading }: Metadata, { note }: Reading): void {
  if (tree.paths.some((path) => /^static_validator\//i.test(path)))
    note(
      "The package's static validator (static_validator) cannot be run, so no submission's source is checked.",
    );
  if (grading?.objective === "min") note("The package takes a lower score as better. Here higher is.");
}

function languagesOf({ languages = ["all"] }: Metadata, { note }: Reading): string[] | undefined {
  if (languages.includes("all")) return undefined;
  const ours = languages.flatMap((code) => ourLanguage(code) ?? []);
  if (ours.length > 0) return ours;
  note(`The package allows only ${languages.join(", ")}. Here any language may be submitted.`);
  return undefined;
}

/** Packages from between the two formats declare one and score by the other, so their files count first. */
function scoresByGrader(metadata: Metadata, data: FileTree): boolean {
  const has = (name: string): boolean =>
    data.paths.some((path) => posix.basename(path).toLowerCase() === name);
  return !has("test_group.yaml") && (has("testdata.yaml") || isLegacy(metadata));
}

async function limitsOf(
  tree: FileTree,
  { limits = {} }: Metadata,
  reading: Reading,
): Promise<Partial<Limits>> {
  const { time_limit = await legacyTimeLimit(tree), memory, output } = limits;
  const { maximum } = reading.policy;
  const asked = {
    timeMs: scaled(time_limit, 1_000),
    memoryMb: memory ?? Math.min(USUAL_LIMITS.memoryMb, maximum.memoryMb),
    outputBytes: scaled(output, MEBIBYTE) ?? Math.min(USUAL_LIMITS.outputBytes, maximum.outputBytes),
  };
  return importedLimits(asked, reading);
}

async function legacyTimeLimit(tree: FileTree): Promise<number | undefined> {
  if (!tree.paths.includes(".timelimit")) return undefined;
  const seconds = Number(await textIn(tree, ".timelimit"));
  if (!(seconds > 0)) throw invalid(".timelimit must hold a number of seconds");
  return seconds;
}
