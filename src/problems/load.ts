/** From a path to a problem: a JSON or YAML file, a folder of tests, or a Kattis package. */
import { basename, extname, resolve } from "node:path";
import { languageOfFile } from "../../sandbox/languages/index.ts";
import { type Limits, MEBIBYTE } from "../../sandbox/limits.ts";
import { Refusal } from "../refusal.ts";
import { check } from "../schemas/issues.ts";
import type { LimitPolicy } from "../schemas/limits.ts";
import { type Problem, type ProblemRequest, problemSchema } from "../schemas/problem.ts";
import { parseSettings } from "./files/document.ts";
import { readBounded } from "./files/folder.ts";
import { openTree } from "./files/open.ts";
import { cleanText, type FileTree, findFile, invalid, isInCodePage, textIn } from "./files/tree.ts";
import { isKattisPackage, readKattisPackage } from "./kattis/package.ts";
import { readPairs } from "./pairs.ts";
import type { Reading } from "./reading.ts";

export const PROBLEM_BYTES = 256 * MEBIBYTE;
export const SOLUTION_FOLDERS = ["solutions", "submissions"];

export interface LoadedProblem {
  /** Its `id`, or else the name of its file or folder. */
  name: string;
  problem: Problem;
  /** What will not be graded as the files ask. */
  notes: string[];
  /** Missing when the problem is one file. */
  tree: FileTree | undefined;
}

export interface Overrides {
  checker?: ProblemRequest["checker"];
  limits?: Partial<Limits>;
  seed?: number;
}

type Draft = Record<string, unknown>;

export async function loadProblem(
  path: string,
  policy: LimitPolicy,
  { checker, limits, seed }: Overrides = {},
): Promise<LoadedProblem> {
  const notes = new Set<string>();
  const reading: Reading = { policy, checker, note: (text) => notes.add(text) };
  const tree = await openTree(path, PROBLEM_BYTES);
  const guessed = new Set<string>();
  const watch = (name: string, bytes: Buffer): Buffer => {
    if (isInCodePage(bytes)) guessed.add(name);
    return bytes;
  };
  try {
    const draft = tree
      ? await readTree({ ...tree, read: async (name) => watch(name, await tree.read(name)) }, reading)
      : readProblemFile(path, watch(path, await readBounded(path, PROBLEM_BYTES)));
    if (guessed.size > 0) notes.add(encodingWarning([...guessed]));
    const schema = problemSchema(policy);
    const written = check(schema, { ...draft, ...(checker && { checker }) }, "the problem");
    const { id, ...problem } = check(
      schema,
      { ...written, limits: { ...written.limits, ...limits }, seed: seed ?? written.seed },
      "the problem",
    );
    return { name: id ?? nameOf(path), problem, notes: [...notes], tree };
  } catch (error) {
    if (!(error instanceof Refusal) || error.message.startsWith(path)) throw error;
    throw new Refusal(error.code, `${path}: ${error.message}`, error.issues);
  }
}

function nameOf(path: string): string {
  const name = basename(resolve(path)).replace(/\.(?:json|ya?ml|zip|kpp)$/i, "");
  return name.toLowerCase() === "problem" ? basename(resolve(path, "..")) : name;
}

function encodingWarning([first, ...others]: string[]): string {
  const files = others.length === 0 ? `${first} is` : `${first} and ${others.length} more are`;
  return `${files} not in UTF-8. The text was read as Western European (Windows-1252); if it is not, save it as UTF-8.`;
}

function readProblemFile(path: string, bytes: Buffer): Draft {
  if (!/^\.(?:json|ya?ml)$/i.test(extname(path)))
    throw invalid("A problem is a .json or .yaml file, a folder or a .zip. It comes before the submissions.");
  const draft = parseSettings(cleanText(bytes), path);
  if (!("tests" in draft)) throw invalid('It has no "tests". If they are files beside it, give the folder.');
  return draft;
}

function readTree(tree: FileTree, reading: Reading): Promise<Draft> {
  return isKattisPackage(tree) ? readKattisPackage(tree, reading) : readFolder(tree, reading);
}

/** An optional `problem.yaml` and `checker.js`, and pairs of files, which come after the tests that it lists. */
async function readFolder(tree: FileTree, reading: Reading): Promise<Draft> {
  const file = findFile(tree, "problem.yaml", "problem.yml", "problem.json");
  const draft = file ? parseSettings(await textIn(tree, file), file) : {};
  const checkerFile = tree.paths.find((path) => /^checker\.\w+$/i.test(path));
  if (checkerFile && !reading.checker) {
    if (draft.checker) throw invalid(`Both ${file} and ${checkerFile} give a checker. Keep one.`);
    draft.checker = programChecker(checkerFile, await textIn(tree, checkerFile));
  }

  const isSolution = (path: string): boolean =>
    SOLUTION_FOLDERS.some((folder) => path.toLowerCase().startsWith(`${folder}/`));
  const data = { ...tree, paths: tree.paths.filter((path) => !isSolution(path)) };
  const { type } = (reading.checker ?? draft.checker ?? {}) as { type?: unknown };
  const pairs = await readPairs(data, type !== "program");
  if (pairs.length === 0 && !draft.tests)
    throw invalid(
      "There are no tests here: no pairs of .in and .out files, and no problem.yaml that lists any",
    );

  const groups = Array.isArray(draft.groups) ? draft.groups.map((group) => group?.name) : [];
  const byNumber = new Intl.Collator("en", { numeric: true }).compare;
  const tests = pairs
    .map(({ folder, ...pair }) => ({
      ...pair,
      group: folder.split("/").find((name) => groups.includes(name)),
      hidden: folder.split("/").some((name) => /^(?:secret|hidden)$/i.test(name)),
    }))
    .sort((left, right) => Number(left.hidden) - Number(right.hidden) || byNumber(left.name, right.name));
  return { ...draft, tests: [draft.tests ?? [], tests].flat() };
}

export function programChecker(fileName: string, code: string): ProblemRequest["checker"] {
  const language = languageOfFile(fileName);
  if (!language) throw invalid(`${fileName} is not in a language that a checker can be written in`);
  return { type: "program", language, code };
}
