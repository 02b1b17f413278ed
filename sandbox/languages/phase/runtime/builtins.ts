/** Every builtin, by its name in Phase. */
import { charge } from "../../../guest/meter.ts";
import { randomBelow } from "../../../guest/random.ts";
import type { BuiltinName } from "../unit.ts";
import { isEqual } from "./compare.ts";
import { help, input, load } from "./input-output.ts";
import { add, divide, modulo, multiply, negate, normalize, power, toInteger, wordsOf } from "./integers.ts";
import { parseInteger, toText } from "./notation.ts";
import { PhaseError } from "./phase-error.ts";
import * as sequences from "./sequences.ts";
import { type Integer, isNumeric, kindOf, type Value } from "./values.ts";

function plus(left: Value, right: Value): Value {
  if (typeof left === "string" && typeof right === "string") return sequences.joinText(left, right);
  if (isNumeric(left) && isNumeric(right)) return add(toInteger("+", left), toInteger("+", right));
  if (Array.isArray(left) && Array.isArray(right)) return sequences.joinLists(left, right);
  throw new PhaseError(
    "TypeError",
    `Cannot add ${kindOf(left)} and ${kindOf(right)}.`,
    mismatchHint([left, right]),
  );
}

function mismatchHint(operands: Value[]): string {
  if (operands.includes(null)) return "A function that ends without return gives None.";
  if (operands.some(Array.isArray)) return "To add one item to a list, use push.";
  return "Make them alike with (str number) or (int text).";
}

function times(left: Value, right: Value): Value {
  if (typeof left === "string" || Array.isArray(left)) return sequences.repeat(left, toInteger("*", right));
  if (typeof right === "string" || Array.isArray(right)) return sequences.repeat(right, toInteger("*", left));
  return multiply(toInteger("*", left), toInteger("*", right));
}

function absolute(value: Value): Integer {
  const integer = toInteger("abs", value);
  return integer < 0 ? negate(integer) : integer;
}

function random(low: Integer, high: Integer): Integer {
  if (low > high)
    throw new PhaseError(
      "ValueError",
      "rand has nothing to choose from.",
      "Put the lower bound first: (rand 1 6).",
    );
  charge(Math.max(wordsOf(low), wordsOf(high)));
  return normalize(BigInt(low) + randomBelow(BigInt(high) - BigInt(low) + 1n));
}

function onIntegers(name: BuiltinName, operation: (left: Integer, right: Integer) => Integer) {
  return (left: Value, right: Value): Integer => operation(toInteger(name, left), toInteger(name, right));
}

export const builtins: Record<BuiltinName, (first: Value, second: Value) => Value> = {
  "+": plus,
  "-": onIntegers("-", (left, right) => add(left, negate(right))),
  "*": times,
  "/": onIntegers("/", divide),
  mod: onIntegers("mod", modulo),
  pow: onIntegers("pow", power),
  rand: onIntegers("rand", random),
  abs: absolute,
  eq: isEqual,
  not_eq: (left, right) => !isEqual(left, right),
  min: (items) => sequences.extreme("min", -1, items),
  max: (items) => sequences.extreme("max", 1, items),
  sum: sequences.sum,
  sort: sequences.sort,
  rev: sequences.reverse,
  len: sequences.length,
  last: sequences.last,
  get: sequences.get,
  ind: sequences.indexOf,
  push: sequences.push,
  pop: sequences.pop,
  seq: sequences.sequence,
  zip: sequences.zip,
  int: parseInteger,
  str: toText,
  input,
  load,
  help,
};
