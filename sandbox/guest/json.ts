/** A program's return value as JSON, by the rules that all languages share. */
import type { Ending } from "../ending.ts";
import { MAXIMUM_NESTING } from "../limits.ts";
import { claimOutput } from "./output.ts";

/** One level of a value. Items and members are shaped in their turn. */
export type Shape<Value> =
  | null
  | boolean
  | number
  | bigint
  | string
  | { items: readonly Value[] }
  | { members: readonly (readonly [string, Value])[] };

// Taken now, because a JavaScript program may replace it.
const { stringify } = JSON;
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The `returned` part of an ending. Both forms count against the output limit as they are made. */
export function returned<Value>(
  value: Value,
  text: string,
  shapeOf: (value: Value) => Shape<Value>,
): Ending["returned"] {
  const ancestors = new Set<Value>();
  let json = "";

  function write(piece: string): void {
    claimOutput(piece);
    json += piece;
  }

  function writeValue(current: Value): void {
    const shape = ancestors.has(current) || ancestors.size >= MAXIMUM_NESTING ? null : shapeOf(current);
    if (shape === null || typeof shape !== "object") {
      write(scalarJson(shape));
      return;
    }
    ancestors.add(current);
    if (hasItems(shape)) {
      write("[");
      shape.items.forEach((item, index) => {
        if (index > 0) write(",");
        writeValue(item);
      });
      write("]");
    } else {
      write("{");
      shape.members.forEach(([key, member], index) => {
        write(`${index > 0 ? "," : ""}${stringify(key)}:`);
        writeValue(member);
      });
      write("}");
    }
    ancestors.delete(current);
  }

  claimOutput(text);
  writeValue(value);
  return { json, text };
}

const { hasOwn } = Object;

function hasItems<Value>(shape: Shape<Value> & object): shape is { items: readonly Value[] } {
  return hasOwn(shape, "items");
}

function scalarJson(scalar: null | boolean | number | bigint | string): string {
  if (typeof scalar !== "bigint") return stringify(scalar);
  return scalar >= -LARGEST_SAFE && scalar <= LARGEST_SAFE ? `${scalar}` : `"${scalar}"`;
}
