/** The test cases under `data/`, each with the files and settings that go by its name. */
import { excerpt } from "../../grading/excerpt.ts";
import type { Test } from "../../schemas/rubric.ts";
import { isPlainText } from "../../text/decoding.ts";
import { readSettings } from "../files/document.ts";
import { type FileTree, findFile, limited, subtree, textIn } from "../files/tree.ts";
import { type Pair, readPairs } from "../pairs.ts";
import { HELD_BYTES, type Reading, type Unanswered } from "../reading.ts";
import { isSample } from "./scoring/scoring.ts";
import { dataSettingsSchema, type Folders } from "./settings.ts";
import type { Validation } from "./validator.ts";

export const TEST_DATA = /^(?:sample|secret)\//i;

/** What is shown or handed out in a case's place, and what the program finds in its folder. */
const NOT_JUDGED = /\.files\/|\.(?:statement|download)$/i;
const LONGEST_HINT = 1_000;

/** In the format's order, which goes folder by folder. */
export async function readCases(data: FileTree, needsAnswers: boolean, reading: Reading): Promise<Pair[]> {
  const cases = {
    ...data,
    paths: data.paths.filter((path) => TEST_DATA.test(path) && !NOT_JUDGED.test(path)),
  };
  const unanswered: Unanswered[] | undefined = needsAnswers ? reading.unanswered && [] : undefined;
  const pairs = await readPairs(cases, { areNeeded: needsAnswers, unanswered }, reading.dataFiles);
  for (const { name } of unanswered ?? []) reading.unanswered?.push({ name, path: `data/${name}.ans` });
  const keyOf = ({ name }: Pair): string =>
    name.replace(TEST_DATA, (top) => top.toLowerCase()).replaceAll("/", "\0");
  return pairs.sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
}

export async function testOf(
  { folder, ...pair }: Pair,
  { data, folders, validation }: { data: FileTree; folders: Folders; validation: Validation },
  reading: Reading,
) {
  const own = await readSettings(data, dataSettingsSchema, `${pair.name}.yaml`);
  const settings = { ...folders.inherited(folder), ...own };
  const hintFile = findFile(data, `${pair.name}.hint`.toLowerCase());
  const hint = settings.hint ?? (hintFile && (await textIn(data, hintFile)).trim());
  const isShared = settings.full_feedback ?? isSample(folder);
  const hidden = !(isShared && isSample(folder));
  const reveal: Test["reveal"] = isShared ? "all" : hint ? "hint" : undefined;
  return {
    ...pair,
    args: settings.args,
    files: await filesOf(subtree(data, `${pair.name}.files`), reading),
    hint: hint ? excerpt(hint, LONGEST_HINT - 1) : undefined,
    ...validation.forTest(settings.output_validator_args ?? settings.output_validator_flags ?? []),
    hidden,
    reveal: hidden ? reveal : undefined,
  };
}

/** Text is test data, which is read when its test runs. Anything else is held. */
async function filesOf(tree: FileTree, { dataFiles }: Reading): Promise<Test["files"]> {
  if (tree.paths.length === 0) return undefined;
  const bounded = limited(tree, HELD_BYTES, "A test's .files folder");
  const files: [string, NonNullable<Test["files"]>[string]][] = [];
  for (const path of tree.paths) {
    const bytes = await bounded.read(path);
    const isText = isPlainText(bytes);
    files.push([path, isText ? await dataFiles.add(tree, path) : { base64: bytes.toString("base64") }]);
  }
  return Object.fromEntries(files);
}
