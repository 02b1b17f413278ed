/** A program's return value as JSON, by the rules that all languages share. */
import type { Ending } from "../ending.ts";
import { MAXIMUM_NESTING } from "../limits.ts";
import { hasOwn, setPrototypeOf, slice, stringify } from "./originals.ts";
import { claimOutput, MOST_BYTES_PER_UNIT, outputBytesLeft } from "./output.ts";
import { exceed, state } from "./state.ts";

/** One level of a value. Items and members are shaped in their turn. */
export type Shape<Value> =
  | null
  | boolean
  | number
  | bigint
  | string
  | { items: readonly Value[] }
  | { members: readonly (readonly [string, Value])[] };

/** In characters. */
export const LARGE_JSON = 64 * 1024;
const PIECE_LENGTH = 8 * 1024;
const LONG_LIST = 16;
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The `returned` part of an ending. Both forms count against the output limit. */
export function returned<Value>(
  value: Value,
  text: string,
  shapeOf: (value: Value) => Shape<Value>,
): Ending["returned"] {
  claimOutput(text);
  const json = toJson(value, shapeOf, outputBytesLeft()) ?? exceed("outputBytes");
  claimOutput(json);
  return { json, text };
}

/** Nobody reads the text of a large value that a test has asked for, so the program does not pay for one. */
export function returnedByCall<Value>(
  value: Value,
  textOf: (value: Value) => string,
  shapeOf: (value: Value) => Shape<Value>,
): Ending["returned"] {
  const json = toJson(value, shapeOf, outputBytesLeft()) ?? exceed("outputBytes");
  const text = json.length > LARGE_JSON ? "a very large value" : textOf(value);
  claimOutput(text);
  claimOutput(json);
  return { json, text };
}

/**
 * For a program's last value. One that has printed its answer must not fail for a value that it never meant to return,
 * so that value is dropped if it might not fit.
 */
export function returnedAtEnd<Value>(
  value: Value,
  textOf: (value: Value, jsonLength: number) => string,
  shapeOf: (value: Value) => Shape<Value>,
  wasAskedFor: boolean,
): Ending["returned"] {
  const mayDrop = !wasAskedFor && outputBytesLeft() < state.limits.outputBytes;
  const room = mayDrop ? outputBytesLeft() / MOST_BYTES_PER_UNIT : outputBytesLeft();
  const json = toJson(value, shapeOf, room);
  const text = json === undefined ? "" : textOf(value, json.length);
  if (json === undefined || json.length + text.length > room)
    return mayDrop ? undefined : exceed("outputBytes");
  claimOutput(json + text);
  return { json, text };
}

/** Gives up as soon as the text is longer than `longest`. It calls no method that a program could replace. */
export function toJson<Value>(
  value: Value,
  shapeOf: (value: Value) => Shape<Value>,
  longest: number,
): string | undefined {
  const ancestors: Record<number, Value> = { __proto__: null } as never;
  let json = "";
  let piece = "";

  /** A string that is built by adding to it takes some 30 bytes for each part, until slicing flattens it. */
  function hasRoom(): boolean {
    if (piece.length > PIECE_LENGTH) {
      json += slice(` ${piece}`, 1);
      piece = "";
    }
    return json.length + piece.length <= longest;
  }

  function shapeAt(current: Value, depth: number): Shape<Value> {
    for (let level = 0; level < depth; level++) if (ancestors[level] === current) return null;
    return depth < MAXIMUM_NESTING ? shapeOf(current) : null;
  }

  function write(current: Value, shape: Shape<Value>, depth: number): void {
    if (shape === null || typeof shape !== "object") {
      piece += scalarJson(shape);
      return;
    }
    ancestors[depth] = current;
    if (hasItems(shape)) writeItems(shape.items, depth + 1);
    else writeMembers(shape.members, depth + 1);
  }

  /** V8 writes a stretch of numbers many times faster at once. Their list has no prototype to tamper with. */
  function writeItems(items: readonly Value[], depth: number): void {
    const numbers: number[] | undefined = items.length >= LONG_LIST ? setPrototypeOf([], null) : undefined;
    let separator = "";
    piece += "[";
    for (let index = 0; index < items.length && hasRoom(); index++) {
      const shape = shapeAt(items[index] as Value, depth);
      const isHeld = numbers !== undefined && typeof shape === "number";
      if (isHeld) numbers[numbers.length] = shape;
      if (numbers?.length && (!isHeld || numbers.length === PIECE_LENGTH || index === items.length - 1)) {
        piece += separator + slice(stringify(numbers), 1, -1);
        separator = ",";
        numbers.length = 0;
      }
      if (isHeld) continue;
      piece += separator;
      separator = ",";
      write(items[index] as Value, shape, depth);
    }
    piece += "]";
  }

  function writeMembers(members: readonly (readonly [string, Value])[], depth: number): void {
    piece += "{";
    for (let index = 0; index < members.length && hasRoom(); index++) {
      const member = members[index] as readonly [string, Value];
      piece += `${index > 0 ? "," : ""}${stringify(`${member[0]}`)}:`;
      write(member[1], shapeAt(member[1], depth), depth);
    }
    piece += "}";
  }

  write(value, shapeOf(value), 0);
  return hasRoom() ? json + piece : undefined;
}

function hasItems<Value>(shape: Shape<Value> & object): shape is { items: readonly Value[] } {
  return hasOwn(shape, "items");
}

function scalarJson(scalar: null | boolean | number | bigint | string): string {
  if (typeof scalar === "number" && scalar - scalar === 0) return `${scalar}`;
  if (typeof scalar !== "bigint") return stringify(scalar);
  return scalar >= -LARGEST_SAFE && scalar <= LARGEST_SAFE ? `${scalar}` : `"${scalar}"`;
}
