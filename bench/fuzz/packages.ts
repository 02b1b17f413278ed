/** Loads mutated problems of every format. Each must give a problem or a refusal, and soon. */
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { ZipFile } from "yazl";
import { Refusal } from "../../src/errors/refusal.ts";
import { loadProblem } from "../../src/problems/load.ts";
import { STANDARD_POLICY } from "../../src/schemas/limits.ts";
import { findProblems } from "../../src/verification/archive.ts";
import { findSolutions } from "../../src/verification/solutions.ts";
import { Findings } from "./findings.ts";
import { SEED_PACKAGES } from "./seed-packages.ts";

const PATIENCE_MS = 5_000;
const TOKEN = /\s+|[\w.-]+|./gs;
const AWKWARD_WORDS = [
  ...[
    "",
    "null",
    "-1",
    "0",
    "1e999",
    "99999999999",
    ".inf",
    "[]",
    "{}",
    "[null]",
    "true",
    "*a",
    "&a",
    "<<",
    '"',
  ],
  ...["__proto__", "constructor", "../x", "/", ".", "%99d", "(", "{", "\0", "\uFEFF", "😀", "\n", "\n  - "],
];
const AWKWARD_NAMES = [
  "__proto__",
  "constructor",
  "a b",
  "é",
  "1",
  "data",
  "secret",
  "x.zip",
  "problem.yaml",
];

type Package = [path: string, content: Buffer][];
/** `at` and `choice` are any natural numbers. */
type Edit = (files: Package, index: number, at: number, choice: number) => Package;

const pick = <Item>(items: Item[], at: number): Item => items[at % items.length] as Item;

function ofContent(change: (content: Buffer, at: number, choice: number) => Buffer): Edit {
  return (files, index, at, choice) => {
    // Most of what can go wrong is in the settings.
    const settings = files.filter(([path]) => /\.(?:ya?ml|xml|json)$/.test(path));
    const file = pick(index % 4 > 0 && settings.length > 0 ? settings : files, index >> 2);
    return files.with(files.indexOf(file), [file[0], change(file[1], at, choice)]);
  };
}

function ofTokens(change: (tokens: string[], at: number, choice: number) => string[]): Edit {
  return ofContent((content, at, choice) => {
    const tokens = content.toString().match(TOKEN) ?? [""];
    const words = [...tokens.keys()].filter((position) => /\w/.test(tokens[position] as string));
    return Buffer.from(change(tokens, pick(words, at) ?? 0, choice).join(""));
  });
}

function withByte(content: Buffer, at: number, choice: number): Buffer {
  return Buffer.from(content.length > 0 ? content.with(at % content.length, choice % 256) : [choice % 256]);
}

const EDITS: Edit[] = [
  ofTokens((tokens, at, choice) => tokens.with(at, pick(AWKWARD_WORDS, choice))),
  ofTokens((tokens, at, choice) => tokens.with(at, pick(tokens, choice))),
  ofTokens((tokens, at, choice) => tokens.toSpliced(at, 1 + (choice % 6))),
  ofContent(withByte),
  ofContent((content, at) => content.subarray(0, at % (content.length + 1))),
  ofContent((content) => Buffer.from(content.toString(), "utf16le")),
  (files, index) => (files.length > 1 ? files.toSpliced(index % files.length, 1) : files),
  (files, index, at, choice) => {
    const [path, content] = pick(files, index);
    const parts = path.split("/");
    const name = choice % 3 === 0 ? pick(parts, at).toUpperCase() : pick(AWKWARD_NAMES, choice);
    return files.with(index % files.length, [parts.with(at % parts.length, name).join("/"), content]);
  },
  (files, index, at) => [...files, pick(packageOf(pick(Object.keys(SEED_PACKAGES), index)), at)],
];

function packageOf(kind: string): Package {
  return Object.entries(SEED_PACKAGES[kind] ?? {}).map(([path, text]) => [path, Buffer.from(text)]);
}

const natural = fc.noBias(fc.nat());
const mutations = fc.record({
  kind: fc.constantFrom(...Object.keys(SEED_PACKAGES)),
  edits: fc.array(fc.tuple(natural, natural, natural, natural), { minLength: 1, maxLength: 3 }),
  /** Missing for a folder. The bytes to change in the zip, otherwise. */
  zipDamage: fc.option(fc.array(fc.tuple(natural, natural), { maxLength: 2 }), { freq: 2 }),
});

export async function fuzzPackages(runs: number, seed: number): Promise<Findings> {
  const findings = new Findings();
  const home = await mkdtemp(join(tmpdir(), "phasebox-fuzz-"));
  try {
    for (const [run, { kind, edits, zipDamage }] of fc.sample(mutations, { numRuns: runs, seed }).entries()) {
      let files = packageOf(kind);
      for (const [edit, ...numbers] of edits) files = pick(EDITS, edit)(files, ...numbers);
      const path = await (zipDamage ? saveZip(home, files, zipDamage) : saveFolder(home, files));
      await findings.attempt(`${kind}, run ${run} of seed ${seed}`, () => inTime(() => outcomeOf(path)));
      await rm(path, { recursive: true });
    }
  } finally {
    await rm(home, { recursive: true });
  }
  return findings;
}

async function saveFolder(home: string, files: Package): Promise<string> {
  const folder = join(home, "problem");
  for (const [path, content] of files) {
    // A name can be wanted for both a file and a folder. The first then keeps it.
    await mkdir(dirname(join(folder, path)), { recursive: true })
      .then(() => writeFile(join(folder, path), content))
      .catch(() => {});
  }
  return folder;
}

async function saveZip(home: string, files: Package, damage: [number, number][]): Promise<string> {
  const zip = new ZipFile();
  for (const [path, content] of files) zip.addBuffer(content, path, { mtime: new Date(0), compress: false });
  zip.end();
  const path = join(home, "problem.zip");
  const bytes: Buffer = await buffer(zip.outputStream);
  await writeFile(
    path,
    damage.reduce((damaged, [at, choice]) => withByte(damaged, at, choice), bytes),
  );
  return path;
}

async function outcomeOf(path: string): Promise<string> {
  try {
    await findProblems(path);
    const loaded = await loadProblem(path, STANDARD_POLICY);
    for (const { read } of await findSolutions(path, loaded, () => {})) await read();
    return loaded.notes.length > 0 ? "loaded with warnings" : "loaded";
  } catch (error) {
    if (error instanceof Refusal) return "refused";
    throw new Error((error as Error).stack);
  }
}

/** Work that blocks the thread cannot be interrupted, so its time is checked afterwards too. */
async function inTime(work: () => Promise<string>): Promise<string> {
  const started = performance.now();
  const timer = new AbortController();
  const outcome = await Promise.race([work(), delay(PATIENCE_MS, undefined, timer)]).finally(() =>
    timer.abort(),
  );
  if (outcome === undefined || performance.now() - started > PATIENCE_MS) throw new Error("It hangs.");
  return outcome;
}
