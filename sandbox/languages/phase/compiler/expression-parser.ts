/** Parses the tokens of one line into expressions. */
import { MAXIMUM_NESTING } from "../../../limits.ts";
import { quoted, syntaxError } from "./refuse.ts";
import type { Token } from "./scanner.ts";
import type { Expression, Name, Position } from "./syntax.ts";

const CONSTANTS = new Map([
  ["T", true],
  ["F", false],
  ["None", null],
]);
const STATEMENT_WORDS = new Set(["if", "while", "for", "def", "return", "let", "inc"]);
const CALL_WORDS = new Set(["and", "or", "not", "prn"]);
const CLOSERS = { "(": ")", "[": "]" } as const;

export function positionOf({ line, column }: Position): Position {
  return { line, column };
}

export function requireShallow(depth: number, at: Position): void {
  if (depth <= MAXIMUM_NESTING) return;
  throw syntaxError(
    at,
    `This is nested more than ${MAXIMUM_NESTING} deep.`,
    "Give the inner parts names with let or def.",
  );
}

export class ExpressionParser {
  readonly #tokens: Token[];
  #index = 0;
  #depth: number;

  constructor(tokens: Token[], blockDepth: number) {
    this.#tokens = tokens;
    this.#depth = blockDepth;
  }

  get next(): Token {
    return this.#tokens[this.#index] as Token;
  }

  get isAtOperand(): boolean {
    const { kind } = this.next;
    return kind !== ")" && kind !== "]" && kind !== ":" && kind !== "end";
  }

  advance(): Token {
    const token = this.next;
    if (token.kind !== "end") this.#index++;
    return token;
  }

  /** A call without parentheses of its own, or a lone operand. */
  call(): Expression {
    const head = this.next;
    const at = positionOf(head);
    const isWord = head.kind === "word";
    if (isWord && (head.text === "not" || head.text === "prn")) {
      this.advance();
      return { kind: head.text, operand: this.soleOperand(head, head.text), ...at };
    }
    if (isWord && (head.text === "and" || head.text === "or")) {
      this.advance();
      const operands = this.#operands();
      if (operands.length >= 2) return { kind: head.text, operands, ...at };
      throw syntaxError(head, `${head.text} needs two or more values after it.`, `Write (${head.text} a b).`);
    }
    const first: Expression =
      head.kind === "operator" ? { kind: "name", name: this.advance().text, ...at } : this.#operand();
    if (!this.isAtOperand) return first;
    const operands = this.#operands();
    if (first.kind === "name" && head.kind !== "(") return { kind: "call", callee: first, operands, ...at };
    throw syntaxError(
      head,
      "A call starts with the name of a function.",
      "For a list of values, use brackets: [1 2 3].",
    );
  }

  /** The one value that `prn`, `not` or `let name` takes. */
  soleOperand(keyword: Token, usage: string): Expression {
    if (!this.isAtOperand)
      throw syntaxError(
        this.next,
        `${keyword.text} needs a value after it.`,
        `Write ${usage} 1, for example.`,
      );
    const start = this.next;
    const operand = start.kind === "operator" ? undefined : this.#operand();
    if (operand && !this.isAtOperand) return operand;
    if (operand && this.next.kind === "operator") this.#operand();
    const example = start.kind === "word" ? `${start.text} ...` : "+ 1 2";
    throw syntaxError(
      start,
      `${keyword.text} takes one value, but has more.`,
      `A call inside it needs parentheses: ${usage} (${start.kind === "operator" ? `${start.text} 1 2` : example}).`,
    );
  }

  /** A name that is about to be given a value. */
  target(usage: string): Name {
    const token = this.advance();
    if (token.kind !== "word") throw syntaxError(token, "A name is missing here.", `Write ${usage}`);
    if (CONSTANTS.has(token.text) || STATEMENT_WORDS.has(token.text) || CALL_WORDS.has(token.text)) {
      throw syntaxError(token, `${quoted(token.text)} is a reserved word.`, "Choose another name.");
    }
    return { kind: "name", name: token.text, ...positionOf(token) };
  }

  /** Parses what stands between the next token, a bracket, and its partner. */
  enclosed<Content>(parseContent: () => Content): Content {
    const opener = this.advance();
    const closer = CLOSERS[opener.kind as keyof typeof CLOSERS];
    requireShallow(++this.#depth, opener);
    const content = parseContent();
    this.#depth--;
    const found = this.advance();
    if (found.kind === closer) return content;
    if (found.kind === "end" || found.kind === ":") {
      throw syntaxError(opener, `This ${opener.kind} is never closed.`, `Add a ${closer} on the same line.`);
    }
    throw syntaxError(
      found,
      `Found ${quoted(found.text)} where a ${closer} should be.`,
      `Close the ${opener.kind} at column ${opener.column} first.`,
    );
  }

  #operands(): Expression[] {
    const operands: Expression[] = [];
    while (this.isAtOperand) operands.push(this.#operand());
    return operands;
  }

  #operand(): Expression {
    const token = this.next;
    const at = positionOf(token);
    if (token.kind === "(") return this.enclosed(() => this.call());
    if (token.kind === "[") return { kind: "list", items: this.enclosed(() => this.#operands()), ...at };
    this.advance();
    switch (token.kind) {
      case "integer":
        return { kind: "constant", value: BigInt(token.text), ...at };
      case "string":
        return { kind: "constant", value: token.text, ...at };
      case "word":
        return wordOperand(token);
      case "operator":
        throw syntaxError(
          token,
          `The operator ${token.text} comes first in its call.`,
          `Write (${token.text} a b), in parentheses.`,
        );
      default:
        throw syntaxError(token, "A value is missing here.", "Put a number, a string, a name or a call.");
    }
  }
}

function wordOperand(token: Token): Expression {
  const { text } = token;
  const value = CONSTANTS.get(text);
  if (value !== undefined) return { kind: "constant", value, ...positionOf(token) };
  if (STATEMENT_WORDS.has(text))
    throw syntaxError(token, `${text} cannot be used as a value.`, "Give it a line of its own.");
  if (CALL_WORDS.has(text))
    throw syntaxError(token, `${text} comes first in its call.`, `Write (${text} ...), in parentheses.`);
  return { kind: "name", name: text, ...positionOf(token) };
}
