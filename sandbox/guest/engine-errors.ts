/** The errors that V8 itself throws when a program outgrows it. */

const TOO_LARGE =
  /^Invalid (?:string|array|typed array) length|allocation failed|BigInt size|maximum size exceeded/;

export function isAllocationFailure(thrown: unknown): thrown is RangeError {
  return thrown instanceof RangeError && TOO_LARGE.test(thrown.message);
}

export function isStackOverflow(thrown: unknown): thrown is RangeError {
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}
