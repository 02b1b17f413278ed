/**
 * Sorts the other files beside a problem's test files into the program, which students replace, and what the tests
 * need. A teacher's own solution that passed for a helper would earn every student full marks.
 */
import { posix } from "node:path";
import { languageOfFile } from "../../sandbox/languages/index.ts";
import { subjectOf } from "../../sandbox/languages/test-files.ts";
import type { ProblemRequest } from "../schemas/problem.ts";
import { stemOf } from "./files/names.ts";
import { type FileTree, invalid, textIn } from "./files/tree.ts";
import { importsOf } from "./needed-files.ts";
import type { Reading } from "./reading.ts";

const HELPER_NAME =
  /help|util|support|fixture|mock|setup|conftest|data|cases|(?:^|\/)(?:tests?|specs?|__tests__)\//i;

export async function findCompanions(
  tree: FileTree,
  testFiles: Map<string, string>,
  { fileName: givenName, files }: Partial<ProblemRequest>,
  { note }: Reading,
): Promise<{ fileName: string | undefined; helpers: Record<string, string> }> {
  const alike = (stem: string): string => stem.toLowerCase().replaceAll("-", "_");
  const subjects = [...testFiles.keys()].flatMap((path) => subjectOf(path) ?? []);
  const programStems = (givenName ? [stemOf(`${givenName}`), ...subjects] : subjects).map(alike);
  const programs = new Set<string>();
  const helpers = new Map<string, string>();

  const paths = new Set([...tree.paths, ...Object.keys(files ?? {})]);
  const sources = new Map(testFiles);
  for (const [importer, code] of sources) {
    const { found, missing } = importsOf(importer, code, (path) => paths.has(path));
    for (const path of missing) if (!path.startsWith("..")) programs.add(path);
    for (const path of found) {
      if (testFiles.has(path) || helpers.has(path)) continue;
      if (languageOfFile(path) && programStems.includes(alike(stemOf(path)))) programs.add(path);
      else if (tree.paths.includes(path)) helpers.set(path, await textIn(tree, path));
      if (helpers.has(path) && languageOfFile(path)) sources.set(path, helpers.get(path) as string);
    }
  }

  // A module that is imported by name cannot be told from one of the language's own, but by the test file's name.
  for (const subject of programs.size === 0 ? subjects : []) {
    const isImported = new RegExp(`^\\s*(?:from|import)\\s+${subject.replace(/\W/g, "_")}\\b`, "m");
    if ([...testFiles.values()].some((code) => isImported.test(code))) programs.add(subject);
  }

  const doubtful = [...helpers.keys()].filter((path) => languageOfFile(path) && !HELPER_NAME.test(path));
  if (doubtful.length > 0 && programs.size === 0 && !givenName)
    throw invalid(
      `The tests import ${doubtful.join(", ")}. Say which file students write, with "fileName" in problem.yaml.`,
    );
  if (doubtful.length > 0)
    note(
      `Every submission is given ${doubtful.join(", ")}, in place of any file of the same name. If students are to write such a file, take it out of the folder.`,
    );

  // The teacher's own copy is left out on purpose. Reading it keeps it from being reported as unused.
  for (const path of tree.paths) if (programs.has(path)) await tree.read(path);

  const [program] = programs.size === 1 ? programs : [];
  const [testFile = ""] = testFiles.keys();
  const inferred = program && (languageOfFile(program) ? program : program + posix.extname(testFile));
  return { fileName: givenName ?? inferred, helpers: Object.fromEntries(helpers) };
}
