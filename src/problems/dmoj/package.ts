/** Reads a DMOJ problem: an `init.yml`, with its tests beside it or in a zip. */
import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { ProblemRequest } from "../../schemas/problem.ts";
import type { TestText } from "../../schemas/test-data.ts";
import { readSettings } from "../files/document.ts";
import { listed } from "../files/names.ts";
import { assemble, boundsOf, type FileTree, findFile, invalid, type Origin } from "../files/tree.ts";
import { openZip, unzip } from "../files/zip.ts";
import { importedLimits, noteForeignChecker, noteLineBreaks, scaled } from "../imported.ts";
import { replacingChecker } from "../jury-source.ts";
import { PROBLEM_BYTES, type Reading } from "../reading.ts";
import { testFileOf } from "../test-names.ts";
import { readBridged } from "./bridged.ts";
import { findEntries } from "./cases.ts";
import { comparisonFor, nameOf, TOKENS } from "./checker.ts";
import { type Entry, FOREIGN_GRADERS, type Settings, settingsSchema, unknownKeys } from "./settings.ts";

const SETTINGS_FILES = ["init.yml", "init.yaml"];

type Test = ProblemRequest["tests"][number];
type Groups = NonNullable<ProblemRequest["groups"]>;

export function isDmojPackage(tree: FileTree): boolean {
  return findFile(tree, ...SETTINGS_FILES) !== undefined;
}

export async function readDmojPackage(tree: FileTree, reading: Reading): Promise<ProblemRequest> {
  const settings = (await readSettings(tree, settingsSchema, ...SETTINGS_FILES)) as Settings;
  const grader = FOREIGN_GRADERS.find((key) => key in settings);
  if (grader) throw invalid(`init.yml has ${grader}, which cannot be run here`);
  const unknown = unknownKeys(settings);
  if (unknown.length > 0) reading.note(`In init.yml, these keys were not used: ${listed(unknown)}.`);

  const archive = await archiveOf(tree, settings, reading);
  const origins = [archive ?? tree, tree].flatMap((from) =>
    from.paths.map((path): [string, Origin] => [path, [from, path]]),
  );
  const data = assemble(new Map(origins));
  const { test_cases: listing = {}, pretest_test_cases: pretests = [] } = settings;
  const entries = [
    ...pretests.map((entry) => ({ ...entry, points: 0 })),
    ...(Array.isArray(listing) ? listing : findEntries(archive ?? tree, listing)),
  ];
  const validator = await validatorOf(settings, tree, reading);
  const { tests, groups } = await scheme(entries, settings, validator !== undefined, data, reading);
  if (tests.length === 0) throw invalid("init.yml leads to no tests");

  const named = new Set(
    entries.flatMap((entry) => [entry, ...(entry.batched ?? [])]).flatMap((each) => [each.in, each.out]),
  );
  const unlisted = archive?.paths.filter((path) => testFileOf(path) && !named.has(path)) ?? [];
  if (unlisted.length > 0) reading.note(`In ${settings.archive}, init.yml does not use ${listed(unlisted)}.`);
  const byWords = tests.filter(
    ({ checker }) => (checker ?? validator ?? comparisonFor(settings.checker))?.type === "tokens",
  );
  await noteLineBreaks("DMOJ's checker", byWords, reading);

  const limits = {
    timeMs: scaled(settings.time_limit, 1_000),
    memoryMb: scaled(settings.memory_limit, 1 / 1_024),
    outputBytes: settings.output_limit_length,
  };
  return {
    tests,
    groups,
    checker: validator ?? comparisonFor(settings.checker) ?? TOKENS,
    limits: importedLimits(limits, reading),
  };
}

/** The interactor or the bridged checker of the problem as a whole. */
async function validatorOf(
  { interactive, checker, unbuffered }: Settings,
  tree: FileTree,
  reading: Reading,
): Promise<ProblemRequest["checker"]> {
  const bridge = interactive ?? (typeof checker === "object" && checker.name === "bridged" && checker.args);
  if (!bridge) return undefined;
  const given = replacingChecker(reading, interactive !== undefined);
  if (given) return given;
  const validator = await readBridged(tree, bridge, interactive !== undefined, reading);
  if (interactive && unbuffered)
    reading.note("Here a submission must flush its output, although init.yml says unbuffered.");
  if (!("obstacle" in validator)) return validator;
  if (interactive) throw invalid(`The interactor of init.yml cannot be run, since it ${validator.obstacle}`);
  noteForeignChecker(`The bridged checker, which ${validator.obstacle},`, reading);
  return undefined;
}

async function archiveOf(
  tree: FileTree,
  { archive }: Settings,
  { note }: Reading,
): Promise<FileTree | undefined> {
  if (archive === undefined) return undefined;
  const path = findFile(tree, archive.toLowerCase());
  const bounds = boundsOf(PROBLEM_BYTES);
  if (path && tree.locate) return openZip(await tree.locate(path), bounds, path);
  if (path) return unzip(await tree.read(path), path, bounds);
  note(`init.yml names the archive ${archive}, which is not here, so the tests were taken from the folder.`);
  return undefined;
}

/** A batch is all or nothing, and nothing counts after a failure in a case that is worth no points. */
async function scheme(
  entries: Entry[],
  settings: Settings,
  hasValidator: boolean,
  data: FileTree,
  reading: Reading,
) {
  const tests: Test[] = [];
  const groups: Groups = [];
  const gates: string[] = [];
  const usual = hasValidator ? undefined : (comparisonFor(settings.checker) ?? TOKENS);
  let batches = 0;
  for (const entry of entries) {
    const points = entry.points ?? settings.points ?? 1;
    const label = entry.batched ? `batch ${++batches}` : `case ${tests.length + 1}`;
    const group = entry.batched || points === 0 || gates.length > 0 ? label : undefined;
    const requires = [
      ...new Set([...gates, ...(entry.dependencies ?? []).map((number) => `batch ${number}`)]),
    ];
    if (group) groups.push({ name: group, points, scoring: hasValidator ? "min" : "all", requires });
    if (points === 0) gates.push(label);

    for (const own of entry.batched ?? [entry]) {
      const [input, answer] = [own.in ?? entry.in ?? settings.in, own.out ?? entry.out ?? settings.out];
      if ("generator" in { ...settings, ...entry, ...own } && !(input && answer))
        throw invalid(`In init.yml, ${label} comes from a generator, which cannot be run here`);
      const setting = own.checker ?? entry.checker ?? settings.checker;
      // An interactor leaves nothing for a checker to judge.
      const isInherited = settings.interactive || isDeepStrictEqual(setting, settings.checker);
      const checker = hasValidator && isInherited ? undefined : (comparisonFor(setting) ?? TOKENS);
      if (checker && !answer) throw invalid(`In init.yml, ${label} has no "out"`);
      if (checker && !comparisonFor(setting) && !(isInherited && nameOf(setting) === "bridged"))
        noteForeignChecker(`The checker ${nameOf(setting)}, as init.yml sets it,`, reading);
      tests.push({
        name: (input && testFileOf(input)?.name) || input || undefined,
        stdin: input ? await caseText(data, input, reading) : "",
        expectedStdout: answer ? await caseText(data, answer, reading) : "",
        checker: reading.checker || isDeepStrictEqual(checker, usual) ? undefined : checker,
        points: group ? 1 : points,
        group,
        hidden: points > 0,
      });
    }
  }
  return { tests, groups };
}

/** DMOJ ends the last line for a file that does not. */
async function caseText(data: FileTree, name: string, { dataFiles }: Reading): Promise<TestText> {
  const path = data.paths.includes(name) ? name : findFile(data, posix.normalize(name).toLowerCase());
  if (!path) throw invalid(`init.yml names ${name}, which is not here`);
  return dataFiles.add(data, path, { endsLine: true });
}
