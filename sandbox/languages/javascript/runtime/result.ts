/** The run's return value. */
import type { Ending } from "../../../ending.ts";
import { isAllocationFailure } from "../../../guest/engine-errors.ts";
import { LARGE_JSON, returnedAtEnd, returnedByCall, type Shape } from "../../../guest/json.ts";
import { lazily } from "../../../guest/lazily.ts";
import { exceed, HALTED, state } from "../../../guest/state.ts";
import { inspect } from "./format.ts";
import { isObject } from "./originals.ts";
import { MACHINERY, run } from "./run.ts";

const values = () => lazily(import("./values.ts"));

export function returnedResult(): Ending["returned"] {
  if (!run.result) return undefined;
  const { value, wasAskedFor } = run.result;
  if (value === undefined && !wasAskedFor) return undefined;
  try {
    if (isObject(value) && MACHINERY in value) return undefined;
    if (run.job.call) return returnedByCall(value, (shown) => `${inspect(shown)}`, shapeOf);
    return returnedAtEnd(value, textOf, shapeOf, wasAskedFor);
  } catch (thrown) {
    if (wasAskedFor && !state.halted && isAllocationFailure(thrown)) exceed("memoryMb");
    // A getter or a `toJSON` threw. Node would not have called it, so the program is not to blame.
    if (state.halted) throw HALTED;
    return undefined;
  }
}

function textOf(value: unknown, jsonLength: number): string {
  return `${inspect(jsonLength > LARGE_JSON ? values().abridged(value) : value)}`;
}

function shapeOf(value: unknown): Shape<unknown> {
  if (isObject(value)) return values().shapeOf(value);
  return value === undefined || typeof value === "symbol" ? null : (value as Shape<unknown>);
}
