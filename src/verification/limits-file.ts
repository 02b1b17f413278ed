/** Writes limits into a problem's settings. Only the text of the new values is added, so all else stays as it is. */
import { isUtf8 } from "node:buffer";
import { readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { isMap, isScalar, type Node, parseDocument, type Range, type YAMLMap } from "yaml";
import { canonicalLanguageName } from "../../sandbox/languages/index.ts";
import { parseSettings } from "../problems/files/document.ts";
import { findFile, invalid } from "../problems/files/tree.ts";
import { SETTINGS_FILES } from "../problems/folder.ts";
import { LIMITS_FILE, type LoadedProblem } from "../problems/load.ts";
import { decodeText } from "../text/decoding.ts";
import type { LimitsByLanguage } from "./open-limits.ts";

const KEY = "limitsByLanguage";

/** Gives the path of the file that was written. */
export async function writeLimits(
  path: string,
  loaded: LoadedProblem,
  limits: LimitsByLanguage,
): Promise<string> {
  const file = await fileFor(path, loaded);
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return Buffer.alloc(0);
    throw error;
  });
  // Latin-1 gives any other one-byte encoding back unchanged.
  const encoding = bytes.includes(0) ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  const text = encoding === "utf16le" ? `\uFEFF${decodeText(bytes)}` : bytes.toString(encoding);
  const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
  await writeFile(file, mark + withLimitsWritten(text.slice(mark.length), file, limits), encoding);
  return file;
}

async function fileFor(path: string, { tree, format }: LoadedProblem): Promise<string> {
  if (!tree) return path;
  const facts = await stat(path).catch(() => undefined);
  if (!facts?.isDirectory()) throw invalid("A zip cannot be changed. Unzip it first.");
  const names = format === "own" ? SETTINGS_FILES : [LIMITS_FILE];
  const present = findFile(tree, ...names);
  return (present && (await tree.locate?.(present))) ?? join(path, names[0] as string);
}

export function withLimitsWritten(original: string, file: string, limits: LimitsByLanguage): string {
  const isJson = /\.json(?:\.txt)?$/i.test(file);
  const before = parseSettings(original, file);
  const wanted = structuredClone(before[KEY] ?? {}) as Record<string, object>;
  let text = original;
  for (const [language, own] of Object.entries(limits)) {
    const name =
      Object.keys(wanted).find((key) => canonicalLanguageName(key.toLowerCase()) === language) ?? language;
    wanted[name] = { ...wanted[name], ...own };
    for (const [key, amount] of Object.entries(own)) text = withValue(text, [KEY, name, key], amount, isJson);
  }
  if (holds(text, file, { ...before, [KEY]: wanted })) return text;
  throw invalid(`${file} cannot be edited safely, perhaps because it has anchors. Add the limits by hand.`);
}

function holds(text: string, file: string, settings: object): boolean {
  try {
    return isDeepStrictEqual(parseSettings(text, file), settings);
  } catch {
    return false;
  }
}

function withValue(text: string, keys: string[], amount: number, isJson: boolean): string {
  let node: unknown = parseDocument(text, { logLevel: "silent" }).contents;
  const missing = [...keys];
  while (isMap(node) && missing.length > 0 && node.has(missing[0])) node = node.get(missing.shift(), true);
  const entry = ([key, ...inner]: string[]): string =>
    `${isJson ? JSON.stringify(key) : key}: ${inner.length > 0 ? `{ ${entry(inner)} }` : amount}`;

  if (missing.length === 0) {
    const [start, end] = (node as Node).range as Range;
    return text.slice(0, start) + amount + text.slice(end);
  }
  if (isMap(node) && node.flow) {
    const at = endOfItems(node) ?? (node.range as Range)[0] + 1;
    const addition = node.items.length > 0 ? `, ${entry(missing)}` : entry(missing);
    return text.slice(0, at) + addition + text.slice(at);
  }
  if (missing.length === keys.length)
    return withLines(text, text.length, [`${KEY}:`, `  ${entry(keys.slice(1))}`]);
  if (isScalar(node) && node.source === "") {
    const at = text.slice(0, (node.range as Range)[0]).trimEnd().length;
    return `${text.slice(0, at)} { ${entry(missing)} }${text.slice(at)}`;
  }
  if (!isMap(node)) return text;
  const [start] = node.range as Range;
  const indent = " ".repeat(start - text.lastIndexOf("\n", start) - 1);
  const lineEnd = text.indexOf("\n", (endOfItems(node) as number) - 1);
  return withLines(text, lineEnd < 0 ? text.length : lineEnd + 1, [indent + entry(missing)]);
}

/** Where the last value ends, before any comment. */
function endOfItems({ items }: YAMLMap): number | undefined {
  const last = items.at(-1)?.value as Node | undefined;
  return isMap(last) && !last.flow ? endOfItems(last) : last?.range?.[1];
}

function withLines(text: string, at: number, lines: string[]): string {
  const ending = text.includes("\r\n") ? "\r\n" : "\n";
  const opening = at === 0 || text[at - 1] === "\n" ? "" : ending;
  return text.slice(0, at) + opening + lines.join(ending) + ending + text.slice(at);
}
