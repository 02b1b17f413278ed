/**
 * Builtins written out in place for small integers. Each use then has type feedback of its own in V8, and
 * compiles to a few machine instructions. The runtime's function handles every other case.
 */
import type { BuiltinName } from "../unit.ts";

interface FastPath {
  /** Given that both operands are numbers: when the shortcut is right. May leave its result in `t`. */
  guard?(left: string, right: string): string;
  result(left: string, right: string): string;
}

const LARGEST = Number.MAX_SAFE_INTEGER;

/** A result that is still safe was computed exactly. */
const exact = (operator: string, result = "t"): FastPath => ({
  guard: (left, right) => `(t=${left}${operator}${right})<=${LARGEST}&&t>=-${LARGEST}`,
  result: () => result,
});

export const FAST_PATHS: Partial<Record<BuiltinName, FastPath>> = {
  "+": exact("+"),
  "-": exact("-"),
  // Adding zero turns a negative zero into the plain one.
  "*": exact("*", "t+0"),
  "/": { guard: (_left, right) => `${right}>0`, result: (left, right) => `Math.floor(${left}/${right})` },
  // Not %, which is a slow library call once a number has outgrown 32 bits.
  mod: {
    guard: (left, right) => `${left}>=0&&${right}>0`,
    result: (left, right) => `${left}-Math.floor(${left}/${right})*${right}`,
  },
  eq: { result: (left, right) => `${left}===${right}` },
  not_eq: { result: (left, right) => `${left}!==${right}` },
};
