/** Builtins over lists and strings. Each pays for its items before it allocates. */

import { counted } from "../../../ending.ts";
import { charge, requireMemory } from "../../../guest/meter.ts";
import { compare, isEqual } from "./compare.ts";
import { add, negate, toInteger } from "./integers.ts";
import { brief } from "./notation.ts";
import { PhaseError } from "./phase-error.ts";
import { chargeText, codePoints } from "./text.ts";
import { copy, type Integer, type Value, wrongKind } from "./values.ts";

const ITEM_BYTES = 8;

function reserveItems(count: number): void {
  charge(count);
  requireMemory(count * ITEM_BYTES);
}

/** Without copying. */
function view(builtin: string, value: Value, hint?: string): ArrayLike<Value> {
  if (Array.isArray(value)) return value;
  if (typeof value === "string") return codePoints(value);
  throw wrongKind(builtin, "a list or a string", value, hint);
}

/** A new list of the items or characters. */
function listOf(builtin: string, value: Value): Value[] {
  if (Array.isArray(value)) return copy(value);
  const characters = view(builtin, value);
  reserveItems(characters.length);
  return Array.from(characters);
}

export function walkable(value: Value): ArrayLike<Value> {
  return view("for", value, "To count, loop over (seq 0 n).");
}

export function length(value: Value): number {
  return view("len", value).length;
}

export function get(index: Value, sequence: Value): Value {
  const items = view("get", sequence, "The index comes first: (get 0 items).");
  const item = typeof index === "number" && index >= 0 ? items[index] : undefined;
  return item === undefined ? getUnusual(toInteger("get", index), items) : item;
}

function getUnusual(index: Integer, items: ArrayLike<Value>): Value {
  const item = items[Number(index) + (index < 0 ? items.length : 0)];
  if (item !== undefined) return item;
  const hint = items.length > 0 ? `Indexes run from 0 to ${items.length - 1}.` : "Check (len items) first.";
  throw new PhaseError(
    "IndexError",
    `Index ${brief(index)} is out of range for ${counted(items.length, "item")}.`,
    hint,
  );
}

export function last(sequence: Value): Value {
  const items = view("last", sequence);
  if (items.length === 0) throw nothingThere("IndexError", "last");
  return items[items.length - 1] as Value;
}

export function push(item: Value, list: Value): null {
  if (!Array.isArray(list)) throw wrongKind("push", "a list", list, "The item comes first: push 1 items.");
  list.push(typeof item === "object" ? copy(item) : item);
  return null;
}

export function pop(list: Value): Value {
  if (!Array.isArray(list)) throw wrongKind("pop", "a list", list);
  if (list.length === 0) throw nothingThere("IndexError", "pop");
  return list.pop() as Value;
}

export function indexOf(item: Value, sequence: Value): number {
  if (typeof sequence === "string") {
    if (typeof item !== "string") throw wrongKind("ind", "a string to find in a string", item);
    chargeText(sequence.length);
    const offset = sequence.indexOf(item);
    if (offset >= 0) return codePoints(sequence.slice(0, offset)).length;
  } else {
    const items = view("ind", sequence, "The item comes first: (ind 3 items).");
    for (let index = 0; index < items.length; index++) {
      charge(1);
      if (isEqual(item, items[index] as Value)) return index;
    }
  }
  throw new PhaseError(
    "ValueError",
    `ind did not find ${brief(item)}.`,
    "It only works for an item that is there.",
  );
}

/** The first of the smallest items when `sign` is -1, and of the largest when it is 1. */
export function extreme(builtin: string, sign: number, sequence: Value): Value {
  const items = view(builtin, sequence);
  if (items.length === 0) throw nothingThere("ValueError", builtin);
  charge(items.length);
  let best = items[0] as Value;
  for (let index = 1; index < items.length; index++) {
    const item = items[index] as Value;
    if (compare(item, best) * sign > 0) best = item;
  }
  return best;
}

export function sum(sequence: Value): Integer {
  const items = view("sum", sequence);
  charge(items.length);
  let total: Integer = 0;
  for (let index = 0; index < items.length; index++)
    total = add(total, toInteger("sum", items[index] as Value));
  return total;
}

export function sort(sequence: Value): Value[] {
  const items = listOf("sort", sequence);
  charge(items.length * (32 - Math.clz32(items.length)));
  return items.sort(compare);
}

export function reverse(sequence: Value): Value {
  const items = listOf("rev", sequence).reverse();
  return typeof sequence === "string" ? items.join("") : items;
}

export function zip(first: Value, second: Value): Value[] {
  const [left, right] = [view("zip", first), view("zip", second)];
  const count = Math.min(left.length, right.length);
  reserveItems(count * 2);
  return Array.from({ length: count }, (_, index) => [
    copy(left[index] as Value),
    copy(right[index] as Value),
  ]);
}

export function range(start: Value, end: Value): { from: Integer; count: number; isSmall: boolean } {
  const [from, to] = [toInteger("seq", start), toInteger("seq", end)];
  const count = Math.max(0, Number(add(to, negate(from))));
  return { from, count, isSmall: typeof from === "number" && typeof to === "number" };
}

export function sequence(start: Value, end: Value): Value[] {
  const { from, count } = range(start, end);
  reserveItems(count);
  const items = new Array<Value>(count);
  for (let index = 0; index < count; index++) items[index] = add(from, index);
  return items;
}

/** A string is joined without copying, so only its shorter part is paid for. */
export function joinText(left: string, right: string): string {
  chargeText(Math.min(left.length, right.length));
  requireMemory(left.length + right.length);
  return left + right;
}

export function joinLists(left: Value[], right: Value[]): Value[] {
  requireMemory((left.length + right.length) * ITEM_BYTES);
  return copy(left).concat(copy(right));
}

export function repeat(sequence: string | Value[], times: Integer): Value {
  const count = sequence.length === 0 ? 0 : Math.max(0, Number(times));
  const size = sequence.length * count;
  if (typeof sequence === "string") {
    chargeText(size);
    requireMemory(size);
    return sequence.repeat(count);
  }
  reserveItems(size);
  const items = new Array<Value>(size);
  for (let index = 0; index < size; index++) items[index] = copy(sequence[index % sequence.length] as Value);
  return items;
}

function nothingThere(type: "IndexError" | "ValueError", builtin: string): PhaseError {
  return new PhaseError(
    type,
    `${builtin} needs at least one item, but got none.`,
    "Check (len items) first.",
  );
}
