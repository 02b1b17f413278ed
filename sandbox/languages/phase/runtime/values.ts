/** Phase's values, and what holds for all of them. */
import { charge } from "../../../guest/meter.ts";
import { MAXIMUM_CALL_DEPTH } from "../unit.ts";
import { PhaseError } from "./phase-error.ts";

/** A number while it is a safe integer, and a bigint only beyond, so that each has exactly one form. */
export type Integer = number | bigint;
export type Value = Integer | boolean | null | string | Value[];

/** Takes the number of calls in progress, itself included, and then its arguments. */
export type PhaseFunction = (depth: number, ...operands: Value[]) => Value;

/** What a name stands for. Nothing, while it is unbound. */
export type Binding = Value | PhaseFunction | undefined;

export function isTruthy(value: Value): boolean {
  return typeof value === "object" ? value !== null && value.length > 0 : !!value;
}

export function isNumeric(value: Value): value is Integer | boolean {
  return typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
}

/** With its article, for messages. */
export function kindOf(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "object") return "a list";
  if (typeof value === "string") return "a string";
  return typeof value === "boolean" ? "a boolean" : "an integer";
}

export function copy<Copied extends Value>(value: Copied, depth = 0): Copied {
  if (!Array.isArray(value)) return value;
  if (depth >= MAXIMUM_CALL_DEPTH)
    throw new PhaseError("RecursionError", `Lists are nested more than ${MAXIMUM_CALL_DEPTH} deep.`);
  charge(value.length);
  const result: Value[] = value.slice();
  for (let index = 0; index < result.length; index++) {
    const item = result[index] as Value;
    if (typeof item === "object") result[index] = copy(item, depth + 1);
  }
  return result as Copied;
}

export function wrongKind(builtin: string, wanted: string, value: Value, hint?: string): PhaseError {
  return new PhaseError("TypeError", `${builtin} needs ${wanted}, but got ${kindOf(value)}.`, hint);
}
