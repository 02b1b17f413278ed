/** Compares a return value with the one expected. The order of an object's keys does not count. */
import type { Json } from "../../../sandbox/run.ts";
import type { Difference } from "../../schemas/grade.ts";
import { contrast, excerpt } from "../excerpt.ts";
import { isClose, type Tolerances } from "./tokens.ts";

const PATH_LENGTH = 200;

type Part = Json | undefined;

interface Mismatch {
  path: string;
  want: Part;
  got: Part;
}

export function compareValues(expected: Json, actual: Json, tolerances: Tolerances): Difference | undefined {
  const found = mismatch(expected, actual, tolerances);
  if (!found) return undefined;
  const shown = contrast(JSON.stringify(found.want), JSON.stringify(found.got));
  return { line: null, path: excerpt(found.path, PATH_LENGTH), ...shown };
}

function mismatch(want: Part, got: Part, tolerances: Tolerances): Mismatch | undefined {
  if (want === got) return undefined;
  if (typeof want === "number" && typeof got === "number" && isClose(want, got, tolerances)) return undefined;
  if (isRoundedInteger(want, got)) return undefined;
  const keys = keysOfBoth(want, got);
  if (!keys) return { path: "", want, got };
  for (const key of keys) {
    const found = mismatch(partOf(want, key), partOf(got, key), tolerances);
    if (found) return { ...found, path: `${typeof key === "number" ? `[${key}]` : `.${key}`}${found.path}` };
  }
  return undefined;
}

/** A very large integer is returned as a string. Expected as a number, it lost its last digits on being read. */
function isRoundedInteger(want: Part, got: Part): boolean {
  const isHuge = typeof want === "number" && Math.abs(want) > Number.MAX_SAFE_INTEGER;
  return isHuge && typeof got === "string" && /^-?\d+$/.test(got) && Number(got) === want;
}

/** Nothing, unless both are arrays or both are objects. */
function keysOfBoth(want: Part, got: Part): Iterable<string | number> | undefined {
  if (Array.isArray(want) && Array.isArray(got)) return (want.length > got.length ? want : got).keys();
  return isObject(want) && isObject(got) ? new Set([...Object.keys(want), ...Object.keys(got)]) : undefined;
}

function isObject(value: Part): value is Record<string, Json> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function partOf(whole: Part, key: string | number): Part {
  const parts = whole as Record<string, Json>;
  return Object.hasOwn(parts, key) ? parts[key] : undefined;
}
