/** The errors that V8 itself throws when a program outgrows it. */

export function isAllocationFailure(thrown: unknown): thrown is RangeError {
  const tooLarge =
    /^Invalid (?:string|array|typed array) length|allocation failed|BigInt size|maximum size exceeded/;
  return thrown instanceof RangeError && tooLarge.test(thrown.message);
}

export function isStackOverflow(thrown: unknown): thrown is RangeError {
  return thrown instanceof RangeError && thrown.message.includes("call stack");
}
