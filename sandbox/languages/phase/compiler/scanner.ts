/** Cuts a source into lines of tokens, and drops comments and blank lines. */
import { unknownText } from "./habits.ts";
import { indentationError, syntaxError } from "./refuse.ts";
import type { Position } from "./syntax.ts";

export interface Token extends Position {
  kind: "(" | ")" | "[" | "]" | ":" | "integer" | "string" | "word" | "operator" | "end";
  /** For a string, its value. */
  text: string;
}

export interface Line {
  indent: number;
  /** Never empty, and always closed by an `end` token. */
  tokens: Token[];
}

const TAB_WIDTH = 4;
const TOKEN = /(\s*)(?:(#.*|$)|([()[\]:])|'([^'\\]*(?:\\.[^'\\]*)*)'|([^\s()[\]{}:,'"`‘’“”]+)|(.))/suy;
const ESCAPES: Record<string, string> = { "'": "'", "(": "(", ")": ")", "\\": "\\", n: "\n", t: "\t" };

export function scan(source: string): Line[] {
  const lines: Line[] = [];
  let openComment: Position | undefined;
  const texts = source
    .toWellFormed()
    .replace(/^\uFEFF/, "")
    .split(/\r\n|\r|\n/);
  for (const [index, text] of texts.entries()) {
    const line = index + 1;
    if (text.trimStart().startsWith("###")) {
      openComment = openComment ? undefined : { line, column: 1 };
    } else if (!openComment) {
      const tokens = scanLine(text, line);
      if (tokens.length > 1) lines.push({ indent: measureIndent(text, line), tokens });
    }
  }
  if (openComment) {
    throw syntaxError(
      openComment,
      "This block comment is never closed.",
      "Close it with another line that starts with ###.",
    );
  }
  return lines;
}

function measureIndent(text: string, line: number): number {
  const margin = text.slice(0, text.length - text.trimStart().length);
  if (!margin.includes("\t")) return margin.length;
  if (/^\t+$/.test(margin)) return margin.length * TAB_WIDTH;
  throw indentationError(
    { line, column: 1 },
    "This indent mixes tabs and spaces.",
    "Use only one of the two on a line.",
  );
}

function scanLine(text: string, line: number): Token[] {
  const tokens: Token[] = [];
  let column = 1;
  TOKEN.lastIndex = 0;
  for (;;) {
    const [whole, space = "", rest, punctuation, string, word, stray = ""] = TOKEN.exec(
      text,
    ) as RegExpExecArray;
    if (rest !== undefined) {
      tokens.push({ kind: "end", text: "", line, column });
      return tokens;
    }
    const at = { line, column: column + space.length };
    if (punctuation) tokens.push({ kind: punctuation as Token["kind"], text: punctuation, ...at });
    else if (string !== undefined) tokens.push({ kind: "string", text: decodeEscapes(string), ...at });
    else if (word) tokens.push({ kind: classify(word, at), text: word, ...at });
    else if (stray === "'")
      throw syntaxError(
        at,
        "This string is never closed.",
        "End it with ' on the same line; write \\' for a quote inside it.",
      );
    else throw unknownText(at, stray);
    column += countCodePoints(whole);
  }
}

function classify(word: string, at: Position): Token["kind"] {
  if (/^-?\d+$/.test(word)) return "integer";
  if (/^[-+*/]$/.test(word)) return "operator";
  if (/^[\p{L}_]/u.test(word)) return "word";
  throw unknownText(at, word);
}

function decodeEscapes(text: string): string {
  return text.replace(/\\(.)/gs, (whole, character: string) => ESCAPES[character] ?? whole);
}

function countCodePoints(text: string): number {
  return text.length - (text.match(/[\uDC00-\uDFFF]/g)?.length ?? 0);
}
