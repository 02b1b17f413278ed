/** JavaScript and TypeScript to metered JavaScript: remove types, parse, instrument, wrap. */
import type { Compiler } from "../../language.ts";
import { type OffsetTable, originalOffset, placeOf } from "../unit.ts";
import { parse, parseEval } from "./parse.ts";
import { nestedTooDeeply, SyntaxFault, syntaxError } from "./refuse.ts";
import { evalScript, unitScript } from "./script.ts";

export type TypeRemover = (code: string) => { code: string; table: OffsetTable };

export function createCompiler(removeTypes?: TypeRemover): Compiler {
  return ({ name, role, code: saved }) => {
    const code = saved.replace(/^\uFEFF/, "");
    // A hashbang is allowed only at the very start of a script, and the code will be inside a function.
    const runnable = code.replace(/^#!/, "//");
    let table: OffsetTable | undefined;
    try {
      if (role === "eval") return evalScript(parseEval(runnable));
      const untyped = /\.[cm]?js$/i.test(name) ? undefined : removeTypes?.(runnable);
      table = untyped?.table;
      return unitScript({ name, role, code }, parse(untyped?.code ?? runnable), table);
    } catch (error) {
      // A chain of operators nests as brackets do, but shows only when the stack runs out.
      const fault = error instanceof RangeError ? nestedTooDeeply(0) : error;
      if (!(fault instanceof SyntaxFault)) throw fault;
      const { line, column } = placeOf(code, table ? originalOffset(table, fault.offset) : fault.offset);
      throw syntaxError(fault.message, fault.hint, line, column);
    }
  };
}
