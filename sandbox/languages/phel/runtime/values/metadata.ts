/** The metadata of symbols, collections and variables. */
import type { HashMap } from "./hash-map.ts";
import type { Value } from "./value.ts";

function hasMeta(value: Value): value is Value & { meta: HashMap | null } {
  return typeof value === "object" && value !== null && "meta" in value;
}

export function metaOf(value: Value): HashMap | null {
  return hasMeta(value) ? value.meta : null;
}

/** A copy that has this metadata, or `undefined` for a value that cannot have any. */
export function withMeta(value: Value, meta: HashMap | null): Value | undefined {
  return hasMeta(value)
    ? Object.assign(Object.create(Object.getPrototypeOf(value)), value, { meta })
    : undefined;
}

/** Gives a collection that was just made the metadata of the one that it was made from. */
export function inheritMeta<Result extends { meta: HashMap | null }>(result: Result, source: Value): Result {
  result.meta = metaOf(source);
  return result;
}
