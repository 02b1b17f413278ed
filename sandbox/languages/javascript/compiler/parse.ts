/** Parses a source as a script if it is one, and else as a module. */
import { type Options, type Program, parse as parseWithAcorn, type Token, tokTypes } from "acorn";
import { MAXIMUM_NESTING } from "../../../limits.ts";
import { RESERVED } from "../unit.ts";
import { nestedTooDeeply, SyntaxFault } from "./refuse.ts";

export interface Parsed {
  code: string;
  program: Program;
  /** The offsets at which a semicolon was left out. */
  impliedSemicolons: Set<number>;
}

const SCRIPT: Partial<Options> = { sourceType: "commonjs" };
const MODULE: Partial<Options> = { sourceType: "module", allowReturnOutsideFunction: true };
/** What is allowed depends on where `eval` is called, so V8 is left to judge. */
const EVAL: Partial<Options> = { ...SCRIPT, allowSuperOutsideMethod: true, checkPrivateFields: false };

const OPENING = new Set([tokTypes.parenL, tokTypes.bracketL, tokTypes.braceL, tokTypes.dollarBraceL]);
const CLOSING = new Set([tokTypes.parenR, tokTypes.bracketR, tokTypes.braceR]);

export function parseEval(code: string): Parsed {
  return parseAs(code, EVAL);
}

export function parse(code: string): Parsed {
  try {
    return parseAs(code, SCRIPT);
  } catch (asScript) {
    if (!(asScript instanceof SyntaxFault && /\b(?:import|export|await)\b/.test(code))) throw asScript;
    try {
      return parseAs(code, MODULE);
    } catch (asModule) {
      // The reading that got further is the one that the author meant.
      throw asModule instanceof SyntaxFault && asModule.offset < asScript.offset ? asScript : asModule;
    }
  }
}

function parseAs(code: string, options: Partial<Options>): Parsed {
  const impliedSemicolons = new Set<number>();
  const unclosed: number[] = [];

  function onToken({ type, start, value }: Token & { value?: unknown }): void {
    if (OPENING.has(type) && unclosed.push(start) > MAXIMUM_NESTING) throw nestedTooDeeply(start);
    if (CLOSING.has(type)) unclosed.pop();
    // The value has its escapes resolved, so no other spelling gets past.
    if (type === tokTypes.name && String(value).startsWith(RESERVED)) {
      throw new SyntaxFault(`Names that start with ${RESERVED} are reserved`, start, "Choose another name.");
    }
  }

  try {
    const program = parseWithAcorn(code, {
      ...options,
      ecmaVersion: "latest",
      preserveParens: true,
      onToken,
      onInsertedSemicolon: (offset) => impliedSemicolons.add(offset),
    });
    return { code, program, impliedSemicolons };
  } catch (error) {
    if (!(error instanceof SyntaxError && "pos" in error)) throw error;
    throw explain(error.message.replace(/ \(\d+:\d+\)$/, ""), Number(error.pos), code, unclosed.at(-1));
  }
}

function explain(message: string, offset: number, code: string, unclosed: number | undefined): SyntaxFault {
  if (message.startsWith("Not enough stack")) return nestedTooDeeply(offset);
  const before = code.slice(Math.max(0, offset - 40), offset);
  if (/[“”‘’]/.test(code.charAt(offset))) {
    return new SyntaxFault(message, offset, "Use straight quotes, not curly ones.");
  }
  if (message.startsWith("Unterminated string")) {
    return new SyntaxFault(message, offset, "Close the quote on the same line, or use backticks.");
  }
  if (/\bawait\s+$/.test(before) || message.includes("keyword 'await'")) {
    return new SyntaxFault(message, offset, "A function that uses await must be marked async.");
  }
  if (message !== "Unexpected token") return new SyntaxFault(message, offset);
  if (offset >= code.length) {
    const hint = unclosed === undefined ? undefined : `Look for a ${code[unclosed]} that is never closed.`;
    return new SyntaxFault("Unexpected end of input", code.trimEnd().length, hint);
  }
  const token = /^(?:[\w$]+|.)/su.exec(code.slice(offset, offset + 40))?.[0];
  const isAnnotation =
    token === ":" && /(?:\b(?:let|const|var)\s+\w+|\bfunction\s*\w*\([\w\s,]+\)?)\s*$/.test(before);
  const hint = isAnnotation ? 'Types need the language "typescript".' : undefined;
  return new SyntaxFault(`Unexpected token '${token}'`, offset, hint);
}
