/** A program's return value as JSON, by the rules that all languages share. */
import type { Ending } from "../ending.ts";
import { MAXIMUM_NESTING } from "../limits.ts";
import { hasOwn, OriginalSet, setAdd, setDelete, setHas, stringify } from "./originals.ts";
import { claimOutput, outputBytesLeft } from "./output.ts";
import { exceed } from "./state.ts";

/** One level of a value. Items and members are shaped in their turn. */
export type Shape<Value> =
  | null
  | boolean
  | number
  | bigint
  | string
  | { items: readonly Value[] }
  | { members: readonly (readonly [string, Value])[] };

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

/** Gives up as soon as the text is longer than `longest`. It calls no method that a program could replace. */
export function toJson<Value>(
  value: Value,
  shapeOf: (value: Value) => Shape<Value>,
  longest: number,
): string | undefined {
  const ancestors = new OriginalSet<Value>();
  let json = "";

  function write(current: Value, depth: number): void {
    const shape = depth >= MAXIMUM_NESTING || setHas(ancestors, current) ? null : shapeOf(current);
    if (shape === null || typeof shape !== "object") {
      json += scalarJson(shape);
      return;
    }
    setAdd(ancestors, current);
    if (hasItems(shape)) {
      json += "[";
      for (let index = 0; index < shape.items.length && json.length <= longest; index++) {
        if (index > 0) json += ",";
        write(shape.items[index] as Value, depth + 1);
      }
      json += "]";
    } else {
      json += "{";
      for (let index = 0; index < shape.members.length && json.length <= longest; index++) {
        const member = shape.members[index] as readonly [string, Value];
        json += `${index > 0 ? "," : ""}${stringify(`${member[0]}`)}:`;
        write(member[1], depth + 1);
      }
      json += "}";
    }
    setDelete(ancestors, current);
  }

  write(value, 0);
  return json.length <= longest ? json : undefined;
}

function hasItems<Value>(shape: Shape<Value> & object): shape is { items: readonly Value[] } {
  return hasOwn(shape, "items");
}

function scalarJson(scalar: null | boolean | number | bigint | string): string {
  if (typeof scalar !== "bigint") return stringify(scalar);
  return scalar >= -LARGEST_SAFE && scalar <= LARGEST_SAFE ? `${scalar}` : `"${scalar}"`;
}
