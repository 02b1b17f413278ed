/** Runs Phel sources that came among the request's files. */
import { lazily } from "../../../../guest/lazily.ts";
import { closestName } from "../../../../guest/spelling.ts";
import { TEST_FILE } from "../../../../run.ts";
import { context } from "../context.ts";
import { builtInNamespaces } from "../environment/built-ins.ts";
import { namespaceName, world } from "../environment/namespace.ts";
import { decodeUtf8, encodeUtf8 } from "../values/bytes.ts";
import type { Position } from "../values/names.ts";
import { runSource } from "./evaluation.ts";
import { refuse } from "./failure.ts";

const DECLARATION = /^[ \t\ufeff]*\(ns\s+([^\s()]+)/m;

const finished = new Set<string>();
/** The files that are running, outermost first. */
const running: string[] = [];
let declarations: Map<string, string> | undefined;

/** From each namespace to its file. As in Phel, the `ns` form decides, not the path. */
function declaredNamespaces(): Map<string, string> {
  const { files, studentFiles = [] } = context.job;
  // The first file to declare a namespace has it, and a teacher's comes before any student's.
  const rank = ([file]: [string, unknown]): number => Number(studentFiles.includes(file));
  declarations ??= new Map(
    [...files]
      .sort((left, right) => rank(left) - rank(right))
      .toReversed()
      .flatMap(([file, code]): [string, string][] => {
        const name = isSource(file) ? DECLARATION.exec(code as string)?.[1] : undefined;
        return name === undefined ? [] : [[namespaceName(encodeUtf8(name)), file]];
      }),
  );
  return declarations;
}

function isSource(file: string): boolean {
  return /\.phel$/i.test(file) && typeof context.job.files.get(file) === "string";
}

export function requireNamespace(name: string, at: Position): void {
  const file = declaredNamespaces().get(name);
  const mustRun = file !== undefined && (running.includes(file) || world.current.needsOwnCopy(file, at));
  if (world.namespaces.has(name) && !mustRun) return;
  if (file === undefined) objectToMissing(name, at);
  else run(file, at);
}

/** Phel 0.29.0 goes on without it. Test code must not, or the names that it refers to could fall back on the core's. */
function objectToMissing(name: string, at: Position): void {
  const similar = closestName(name, [...builtInNamespaces(), ...declaredNamespaces().keys()]);
  const hint =
    lazily(import("../newer/missing.ts")).missingNamespaceHint(name) ??
    (similar
      ? `Did you mean ${similar}?`
      : `Send a .phel file that starts with (ns ${name}) among the files.`);
  if (context.testFiles.has(at.file)) refuse(`Cannot find the namespace ${name}`, at, hint, "NameError");
  lazily(import("../warnings.ts")).warn(
    `Cannot find the namespace ${name}, so nothing was loaded for it. ${hint}`,
    at,
  );
}

export function requireFile(path: string, at: Position): void {
  const file = findFile(path, at);
  if (!finished.has(file) || world.current.needsOwnCopy(file, at)) run(file, at);
}

export function loadFile(path: string, at: Position): void {
  run(findFile(path, at), at);
}

/** Looks beside the file that asks first. The extension may be left out. */
function findFile(path: string, at: Position): string {
  const wanted = decodeUtf8(path);
  const candidates = [
    `${(at.file === TEST_FILE && context.job.testFileName) || at.file}/../${wanted}`,
    wanted,
  ]
    .map(normalised)
    .flatMap((name) => [name, `${name}.phel`]);
  const file = candidates.find(isSource);
  return file ?? refuse(`Cannot find the Phel file ${path}`, at, "Send it among the files.", "NameError");
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

function run(file: string, at: Position): void {
  if (running.includes(file)) {
    const circle = encodeUtf8([...running.slice(running.indexOf(file)), file].join(" -> "));
    refuse(
      `Files need each other in a circle: ${circle}`,
      at,
      "Move what they share into a file of its own.",
    );
  }
  const { current } = world;
  running.push(file);
  world.current = current.forFile(file, at);
  try {
    runSource(context.job.files.get(file) as string, file);
    finished.add(file);
  } finally {
    running.pop();
    world.current = current;
  }
}
