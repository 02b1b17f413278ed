/** Errors that carry a `code`, as Node's do. */
import { inspect } from "../format.ts";

export function nodeError(Type: new (message: string) => Error, code: string, message: string): Error {
  return Object.assign(new Type(message), { code });
}

export function wrongType(name: string, expected: string, value: unknown): Error {
  const received = typeof value === "object" && value !== null ? "an object" : inspect(value);
  return nodeError(
    TypeError,
    "ERR_INVALID_ARG_TYPE",
    `The "${name}" argument must be ${expected}. Received ${received}`,
  );
}

export type Callback = (...values: unknown[]) => unknown;

export function requireCallback(value: unknown): asserts value is Callback {
  if (typeof value !== "function") throw wrongType("callback", "of type function", value);
}
