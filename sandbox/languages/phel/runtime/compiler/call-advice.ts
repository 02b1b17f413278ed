/** What to say when a call fails because it was written as in another language. The source tells, not the value. */
import { textOfFile } from "../../../../files.ts";
import { context } from "../context.ts";
import type { Position } from "../values/names.ts";

const LONGEST_LINE = 200;
const OPERAND = String.raw`"(?:\\.|[^"\\])*"|\((?:[^()]|\([^()]*\))*\)|[^\s()"]+`;
const INFIX = new RegExp(
  String.raw`^\(\s*(${OPERAND})\s+([-+*/%]|\*\*|[<>=]=?|not=|and|or|mod)\s+(?:(${OPERAND})\s*\))?`,
);
const ARGUMENTS = /^\(((?:"(?:\\.|[^"\\])*"|\([^()]*\)|[^()"])*)\)/;

/** Text, not bytes. */
export function sourceOf(file: string): string {
  return context.sources.get(file) ?? textOfFile(context.job.files.get(file)) ?? "";
}

/** For the call at `at`, whose first item is not a function. */
export function misplacedFunctionHint({ file, line, column }: Position): string | undefined {
  const text =
    sourceOf(file)
      .replace(/^\ufeff/, "")
      .split(/\r\n?|\n/)[line - 1] ?? "";
  const before = text.slice(Math.max(0, column - LONGEST_LINE), column - 1);
  const call = text.slice(column - 1, column + LONGEST_LINE);
  const [, left, operator, right] = INFIX.exec(call) ?? [];
  if (operator) return `The function comes first, even an operator: (${operator} ${left} ${right ?? "..."}).`;
  const [, name] = /(?:^\s*|[\s([](?=\S+$))([a-z][^\s()[\]{}"]*)\s*$/i.exec(before) ?? [];
  if (name === undefined) return undefined;
  const args = ARGUMENTS.exec(call)?.[1]?.replace(/("(?:\\.|[^"\\])*")|,\s*/g, (_, string) => string ?? " ");
  return `The function comes first, inside the parentheses: (${name} ${args ?? "..."}).`;
}
