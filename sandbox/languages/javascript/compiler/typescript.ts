/** Removes types with SWC, as Node does, and writes out enums, namespaces and parameter properties. */
import { decode } from "@jridgewell/sourcemap-codec";
import swc, { type Options, type TransformOutput } from "@swc/wasm-typescript";
import { type OffsetTable, RESERVED } from "../unit.ts";
import type { TypeRemover } from "./index.ts";
import { nestedTooDeeply, SyntaxFault } from "./refuse.ts";

/** What SWC throws. Its line counts from 1 and its column from 0. */
interface Diagnostic {
  message: string;
  startLine: number;
  startColumn: number;
}

const OPTIONS: Options = {
  mode: "transform",
  sourceMap: true,
  transform: { verbatimModuleSyntax: false, nativeClassProperties: true },
};

/** Moves the WebAssembly module's own stack pointer, and gives the new one. */
const moveStack = (swc as unknown as { __wasm: { __wbindgen_add_to_stack_pointer(bytes: number): number } })
  .__wasm.__wbindgen_add_to_stack_pointer;
const STACK_BASE = moveStack(0);

/** SWC refuses a `return` outside of a function, so each one passes through it as a `throw` of this. */
const RETURNING = `${RESERVED}Return`;
const DISGUISED_RETURN = new RegExp(`throw ${RETURNING},?`, "g");
const MOST_TOP_LEVEL_RETURNS = 32;

export const removeTypes: TypeRemover = (source) => {
  let input = source;
  for (let returns = 0; ; returns++) {
    const output = transform(input);
    if ("map" in output) {
      const code = output.code.replace(DISGUISED_RETURN, (disguise) => "return".padEnd(disguise.length));
      return { code, table: offsetTable(output.map as string, code, source) };
    }
    const { message, startLine, startColumn } = precisely(output as Diagnostic, input);
    const offsetIn = (text: string): number => (lineStarts(text)[startLine - 1] ?? text.length) + startColumn;
    const offset = offsetIn(input);
    const isReturn = message.startsWith("Return statement") && input.startsWith("return", offset);
    if (!isReturn || returns === MOST_TOP_LEVEL_RETURNS) {
      throw new SyntaxFault(message.replace(/\. Expected an identifier, .*/s, ""), offsetIn(source));
    }
    const rest = input.slice(offset + "return".length);
    const hasValue = !/^[ \t]*(?:$|[;}\r\n]|\/\/)/.test(rest);
    input = `${input.slice(0, offset)}throw ${RETURNING}${hasValue ? "," : ""}${rest}`;
  }
};

function transform(code: string): TransformOutput | Diagnostic {
  try {
    return swc.transformSync(code, OPTIONS);
  } catch (error) {
    if (typeof error === "object" && error !== null && "startLine" in error) return error as Diagnostic;
    // A stack overflow unwinds without the module's knowledge, and would leave it no stack for the next source.
    moveStack(STACK_BASE - moveStack(0));
    if (error instanceof RangeError || /out of bounds/.test(String(error))) throw nestedTooDeeply(0);
    throw new SyntaxFault("The code cannot be read as TypeScript", 0);
  }
}

/** SWC counts columns as a terminal shows them. With every character one cell wide, they are offsets. */
function precisely(diagnostic: Diagnostic, code: string): Diagnostic {
  const narrow = code.replaceAll("\t", " ").replace(/[^\0-\x7f]/g, (unit) => (/\s/.test(unit) ? " " : "_"));
  const again = narrow === code ? diagnostic : transform(narrow);
  return "startLine" in again && again.startLine === diagnostic.startLine
    ? { ...diagnostic, startColumn: again.startColumn }
    : diagnostic;
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
}

function offsetTable(sourceMap: string, code: string, source: string): OffsetTable {
  const generatedLines = lineStarts(code);
  const sourceLines = lineStarts(source);
  const table: OffsetTable = [];
  let shift: number | undefined;
  decode(JSON.parse(sourceMap).mappings).forEach((segments, line) => {
    for (const [column, , sourceLine, sourceColumn = 0] of segments) {
      const start = sourceLine === undefined ? undefined : sourceLines[sourceLine];
      if (start === undefined) continue;
      const generated = (generatedLines[line] ?? code.length) + column;
      const original = start + sourceColumn;
      // Most tokens are as far apart as they were, and need no entry.
      if (original - generated !== shift) table.push(generated, original);
      shift = original - generated;
    }
  });
  return table;
}
