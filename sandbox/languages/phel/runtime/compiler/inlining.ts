/**
 * Fast paths that are written out at each call, so that V8 learns the types of each place by itself. They cover
 * ints below 2^53, and leave all else to the library's function. Rebinding one of these names does not affect them.
 */
import type { Position } from "../values/names.ts";
import type { Script } from "./script.ts";

export interface Inliner {
  givesBoolean: boolean;
  accepts(argumentCount: number): boolean;
  /** `slow` is the library's function. Gives the name that holds the result. */
  write(operands: string[], slow: string, script: Script, at: Position): string;
}

/** A condition, and the result when it holds. `result` is a variable that the condition may set. */
type FastPath = (left: string, right: string, result: string) => [condition: string, value: string];

const SAFE = Number.MAX_SAFE_INTEGER;

const isIntLiteral = (operand: string): boolean => "(0123456789".includes(operand[0] as string);
/** The names of variables and constants start with v and k. */
const isLiteral = (operand: string): boolean => !"vk".includes(operand[0] as string);

function ints(...operands: string[]): string {
  const unknown = operands.filter((operand) => !isIntLiteral(operand));
  return unknown.map((operand) => `typeof ${operand}==="number"`).join("&&") || "true";
}

export function smallInts(...operands: string[]): string {
  return [ints(...operands), ...operands.map((operand) => `(${operand}|0)===${operand}`)].join("&&");
}

function inliner(accepts: Inliner["accepts"], givesBoolean: boolean, fastPath: FastPath): Inliner {
  const step = (operands: string[], slow: string, script: Script, at: Position): string => {
    const result = script.newName();
    const [condition, value] = fastPath(operands[0] as string, operands[1] as string, result);
    const choice = condition === "true" ? value : `${condition}?${value}:${slow}(${operands})`;
    script.add(`let ${result};${result}=${choice};`, at);
    return result;
  };
  return {
    givesBoolean,
    accepts,
    write: (operands, slow, script, at) =>
      operands
        .slice(2)
        .reduce(
          (left, right) => step([left, right], slow, script, at),
          step(operands.slice(0, 2), slow, script, at),
        ),
  };
}

const one = (count: number): boolean => count === 1;
const two = (count: number): boolean => count === 2;
const several = (count: number): boolean => count >= 2;

function checked(condition: string, expression: string, result: string): [string, string] {
  return [`${condition}&&(${result}=${expression})<=${SAFE}&&${result}>=-${SAFE}`, result];
}

const arithmetic = (operator: string, suffix = ""): Inliner =>
  inliner(several, false, (left, right, result) =>
    checked(ints(left, right), left + operator + right + suffix, result),
  );
const stepping = (change: string): Inliner =>
  inliner(one, false, (operand, _, result) => checked(ints(operand), operand + change, result));
const bitwise = (operator: string): Inliner =>
  inliner(several, false, (left, right) => [smallInts(left, right), left + operator + right]);
const comparison = (operator: string): Inliner =>
  inliner(two, true, (left, right) => [ints(left, right), left + operator + right]);
const intTest = (test: string): Inliner => inliner(one, true, (operand) => [ints(operand), operand + test]);
const parity = (bit: number): Inliner =>
  inliner(one, true, (operand) => [ints(operand), `(${operand}&1)===${bit}`]);
const equality = (operator: string): Inliner =>
  inliner(two, true, (left, right) => [
    isLiteral(left) || isLiteral(right) ? "true" : `typeof ${left}!=="object"`,
    left + operator + right,
  ]);

export const INLINERS = new Map<string, Inliner>([
  ["+", arithmetic("+")],
  ["-", arithmetic("-")],
  // Adding zero turns -0 into 0.
  ["*", arithmetic("*", "+0")],
  [
    "%",
    inliner(two, false, (left, right) => [
      `${smallInts(left, right)}&&${left}>=0&&${right}>0`,
      `${left}%${right}`,
    ]),
  ],
  [
    "/",
    inliner(several, false, (left, right) => [
      `${smallInts(left, right)}&&${left}>0&&${right}>0&&${left}%${right}===0`,
      `${left}/${right}`,
    ]),
  ],
  ["inc", stepping("+1")],
  ["dec", stepping("-1")],
  ["bit-and", bitwise("&")],
  ["bit-or", bitwise("|")],
  ["bit-xor", bitwise("^")],
  ["<", comparison("<")],
  ["<=", comparison("<=")],
  [">", comparison(">")],
  [">=", comparison(">=")],
  ["=", equality("===")],
  ["not=", equality("!==")],
  ["zero?", intTest("===0")],
  ["pos?", intTest(">0")],
  ["neg?", intTest("<0")],
  ["even?", parity(0)],
  ["odd?", parity(1)],
  ["nil?", inliner(one, true, (operand) => ["true", `${operand}===null`])],
  ["not", inliner(one, true, (operand) => ["true", `${operand}===null||${operand}===false`])],
]);

/** For the library's smallest functions, where checking the arguments would be most of the work. */
export const PHP_INLINERS = new Map<string, Inliner>([
  [
    "intdiv",
    inliner(two, false, (left, right) => [`${smallInts(left, right)}&&${right}>0`, `${left}/${right}|0`]),
  ],
  ["abs", inliner(one, false, (operand) => [ints(operand), `${operand}<0?-${operand}:${operand}`])],
  ["chr", inliner(one, false, (operand) => [ints(operand), `String.fromCharCode(${operand}&255)`])],
]);
