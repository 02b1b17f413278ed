/** Equality and order, by Python's rules. */
import { charge } from "../../../guest/meter.ts";
import { wordsOf } from "./integers.ts";
import { PhaseError } from "./phase-error.ts";
import { chargeText, compareText } from "./text.ts";
import { isNumeric, kindOf, type Value } from "./values.ts";

export function isEqual(left: Value, right: Value): boolean {
  if (typeof left === "string" && typeof right === "string") {
    if (left.length === right.length) chargeText(left.length);
    return left === right;
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && firstDifference(left, right) === left.length;
  }
  return isNumeric(left) && isNumeric(right) ? compare(left, right) === 0 : left === right;
}

export function compare(left: Value, right: Value): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  if (isNumeric(left) && isNumeric(right)) {
    if (typeof left === "bigint" && typeof right === "bigint") charge(wordsOf(left));
    return Number(left > right) - Number(left < right);
  }
  if (Array.isArray(left) && Array.isArray(right)) {
    const index = firstDifference(left, right);
    if (index === left.length || index === right.length) return left.length - right.length;
    return compare(left[index] as Value, right[index] as Value);
  }
  throw new PhaseError(
    "TypeError",
    `Cannot order ${kindOf(left)} and ${kindOf(right)}.`,
    "Keep to one kind of value in the list.",
  );
}

function firstDifference(left: Value[], right: Value[]): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) {
    charge(1);
    if (!isEqual(left[index] as Value, right[index] as Value)) return index;
  }
  return length;
}
