/** Parses lines into statements, and indentation into blocks. */
import { ExpressionParser, positionOf, requireShallow } from "./expression-parser.ts";
import { noElse } from "./habits.ts";
import { indentationError, quoted, syntaxError } from "./refuse.ts";
import type { Line, Token } from "./scanner.ts";
import type { Expression, For, Name, Statement } from "./syntax.ts";

const HEADER_EXAMPLES = {
  if: "if (eq x 1):",
  while: "while (not_eq x 0):",
  for: "for (x [1 2 3]):",
  def: "def (double x):",
};

type HeaderWord = keyof typeof HEADER_EXAMPLES;

export function parse(lines: Line[]): Statement[] {
  let index = 0;

  function block(indent: number, depth: number): Statement[] {
    const statements: Statement[] = [];
    for (let line = lines[index]; line && line.indent >= indent; line = lines[index]) {
      if (line.indent > indent) throw strayIndent(line, lines[index - 1]);
      index++;
      const statement = parseLine(line, depth);
      if ("body" in statement) statement.body = body(statement, line, depth + 1);
      statements.push(statement);
    }
    return statements;
  }

  function body(header: Statement, { indent }: Line, depth: number): Statement[] {
    requireShallow(depth, header);
    const first = lines[index];
    if (first && first.indent > indent) return block(first.indent, depth);
    const cause = `The ${header.kind} on line ${header.line} has no lines under it.`;
    throw indentationError(
      first?.tokens[0] ?? header,
      cause,
      "Indent the lines that belong to it by four spaces.",
    );
  }

  return block(0, 0);
}

function strayIndent(line: Line, previous: Line | undefined): Error {
  const at = line.tokens[0] as Token;
  return previous && previous.indent > line.indent
    ? indentationError(
        at,
        "This line does not line up with any block above it.",
        "Indent it exactly as far as the lines it belongs with.",
      )
    : indentationError(
        at,
        "This line is indented, but no header opens a block here.",
        "Line it up with the statement above.",
      );
}

function parseLine({ tokens }: Line, depth: number): Statement {
  const parser = new ExpressionParser(tokens, depth);
  const first = parser.next;
  const word = first.kind === "word" ? first.text : "";
  if ((word === "else" || word === "elif") && tokens.some(({ kind }) => kind === ":"))
    throw noElse(first, word);
  const statement = Object.hasOwn(HEADER_EXAMPLES, word)
    ? header(parser, word as HeaderWord)
    : simple(parser, word);
  const extra = parser.next;
  if (extra.kind === "end") return statement;
  if ("body" in statement)
    throw syntaxError(extra, "Nothing may follow a header's colon.", "Move it to the next line, indented.");
  if (extra.kind === ":")
    throw syntaxError(
      extra,
      "This line is not a header, but has a colon.",
      "Only if, while, for and def, in lower case, open a block.",
    );
  if (parser.isAtOperand)
    throw syntaxError(extra, "inc takes one name, and adds 1 to it.", "To add more, write let x (+ x 2).");
  throw syntaxError(extra, `This ${extra.text} closes nothing.`, "Remove it, or add its partner.");
}

function simple(parser: ExpressionParser, word: string): Statement {
  const at = positionOf(parser.next);
  if (word !== "let" && word !== "inc" && word !== "return")
    return { kind: "expression", value: parser.call(), ...at };
  const keyword = parser.advance();
  if (word === "inc") return { kind: "inc", target: parser.target("inc x."), ...at };
  if (word === "return") {
    const value: Expression = parser.isAtOperand ? parser.call() : { kind: "constant", value: null, ...at };
    return { kind: "return", value, ...at };
  }
  const target = parser.target("let x 1.");
  return { kind: "let", target, value: parser.soleOperand(keyword, "let x"), ...at };
}

function header(parser: ExpressionParser, kind: HeaderWord): Statement {
  const at = positionOf(parser.advance());
  const example = HEADER_EXAMPLES[kind];
  const misshapen = (): Error =>
    syntaxError(
      parser.next,
      `Everything between ${kind} and its colon goes in one pair of parentheses.`,
      `Write ${example}`,
    );
  if (parser.next.kind !== "(") throw misshapen();
  const statement = parser.enclosed((): Statement => {
    if (kind === "def")
      return { kind, target: parser.target(example), parameters: parameters(parser), body: [], ...at };
    if (kind === "for") return { kind, ...loopHeader(parser), body: [], ...at };
    return { kind, condition: parser.call(), body: [], ...at };
  });
  const colon = parser.next;
  if (colon.kind === "end")
    throw syntaxError(colon, `This ${kind} is missing its colon.`, `End the line with one: ${example}`);
  if (colon.kind !== ":") throw misshapen();
  parser.advance();
  return statement;
}

function loopHeader(parser: ExpressionParser): Pick<For, "target" | "items"> {
  const target = parser.target(HEADER_EXAMPLES.for);
  const items = parser.call();
  if (items.kind !== "call" || items.callee.name !== "in") return { target, items };
  throw syntaxError(items, 'A for loop has no "in".', `Write ${HEADER_EXAMPLES.for}`);
}

function parameters(parser: ExpressionParser): Name[] {
  const names = new Map<string, Name>();
  while (parser.isAtOperand) {
    const parameter = parser.target(HEADER_EXAMPLES.def);
    if (names.has(parameter.name)) {
      throw syntaxError(
        parameter,
        `Two parameters are called ${quoted(parameter.name)}.`,
        "Rename one of them.",
      );
    }
    names.set(parameter.name, parameter);
  }
  return [...names.values()];
}
