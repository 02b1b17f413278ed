/**
 * Builtins written out in place for their usual operands. Each use then has type feedback of its own in V8,
 * and compiles to a few machine instructions. The runtime's function handles every other case, and must give
 * the same results and steps for these.
 */
import type { BuiltinName } from "../unit.ts";

/** When a shortcut is right, and its result. The condition may leave a value in `t`. */
export type Shortcut = [condition: string, result: string];

/** Takes operands that can be repeated: variables and literals. */
type FastPath = (first: string, second: string) => Shortcut[];

const LARGEST = Number.MAX_SAFE_INTEGER;

const isNumber = (operand: string): string =>
  /^\(-?\d+\)$/.test(operand) ? "true" : `typeof ${operand}==="number"`;
const areNumbers = (left: string, right: string): string => `${isNumber(left)}&&${isNumber(right)}`;
const isList = (operand: string): string => `Array.isArray(${operand})`;

/** A result that is still safe was computed exactly. */
function exact(operator: string, result = "t"): FastPath {
  return (left, right) => [
    [`${areNumbers(left, right)}&&(t=${left}${operator}${right})<=${LARGEST}&&t>=-${LARGEST}`, result],
  ];
}

function equality(operator: string): FastPath {
  return (left, right) => [
    [areNumbers(left, right), `${left}${operator}${right}`],
    [`typeof ${left}==="string"&&${left}.length===1`, `${left}${operator}${right}`],
  ];
}

export const FAST_PATHS: Partial<Record<BuiltinName, FastPath>> = {
  "+": exact("+"),
  "-": exact("-"),
  // Adding zero turns a negative zero into the plain one.
  "*": exact("*", "t+0"),
  "/": (left, right) => [[`${areNumbers(left, right)}&&${right}>0`, `Math.floor(${left}/${right})`]],
  // Not %, which is a slow library call once a number has outgrown 32 bits.
  mod: (left, right) => [
    [`${areNumbers(left, right)}&&${left}>=0&&${right}>0`, `${left}-Math.floor(${left}/${right})*${right}`],
  ],
  eq: equality("==="),
  not_eq: equality("!=="),
  len: (items) => [[isList(items), `${items}.length`]],
  last: (items) => [[`${isList(items)}&&${items}.length>0`, `${items}[${items}.length-1]`]],
  push: (item, items) => [[`typeof ${item}!=="object"&&${isList(items)}`, `(${items}.push(${item}),null)`]],
  get: (index, items) => [
    [
      `${isNumber(index)}&&(typeof ${items}==="string"?!astral.isPresent:${isList(items)})&&${index}>=0&&${index}<${items}.length`,
      `${items}[${index}]`,
    ],
  ],
};
