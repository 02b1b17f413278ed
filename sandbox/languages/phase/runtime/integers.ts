/** Exact integer arithmetic with Python's rounding. Work on large numbers pays by their size. */
import { charge, requireMemory } from "../../../guest/meter.ts";
import { PhaseError } from "./phase-error.ts";
import { type Integer, type Value, wrongKind } from "./values.ts";

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);
const WORD_BITS = 64;
const WORD_BYTES = 8;

export function toInteger(builtin: string, value: Value): Integer {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return Number(value);
  throw wrongKind(
    builtin,
    "an integer",
    value,
    typeof value === "string" ? "Turn digits into a number with (int text)." : undefined,
  );
}

export function normalize(value: bigint): Integer {
  return value >= -LARGEST && value <= LARGEST ? Number(value) : value;
}

/** Its size in 64-bit words, rounded up to a power of two, which can be found without reading its digits. */
export function wordsOf(value: Integer): number {
  if (typeof value === "number") return 1;
  let words = 1;
  while (BigInt.asIntN(words * WORD_BITS, value) !== value) words *= 2;
  return words;
}

/** Pays for a product or quotient. V8's algorithms for long numbers are about this far below quadratic. */
export function chargeProduct(leftWords: number, rightWords: number): void {
  charge(Math.max(leftWords, rightWords) * Math.ceil(Math.sqrt(Math.min(leftWords, rightWords))));
}

export function add(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left + right))
    return left + right;
  charge(Math.max(wordsOf(left), wordsOf(right)));
  return normalize(BigInt(left) + BigInt(right));
}

export function negate(value: Integer): Integer {
  if (typeof value === "number") return 0 - value;
  charge(wordsOf(value));
  return -value;
}

export function multiply(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right))
    return left * right + 0;
  chargeProduct(wordsOf(left), wordsOf(right));
  return normalize(BigInt(left) * BigInt(right));
}

export function divide(left: Integer, right: Integer): Integer {
  requireDivisor(right);
  if (typeof left === "number" && typeof right === "number") return Math.floor(left / right) + 0;
  chargeProduct(wordsOf(left), wordsOf(right));
  const [dividend, divisor] = [BigInt(left), BigInt(right)];
  const roundedUp = dividend < 0n !== divisor < 0n && dividend % divisor !== 0n;
  return normalize(dividend / divisor - (roundedUp ? 1n : 0n));
}

export function modulo(left: Integer, right: Integer): Integer {
  requireDivisor(right);
  let remainder: Integer;
  if (typeof left === "number" && typeof right === "number") {
    remainder = (left % right) + 0;
  } else {
    chargeProduct(wordsOf(left), wordsOf(right));
    remainder = normalize(BigInt(left) % BigInt(right));
  }
  return remainder !== 0 && remainder < 0 !== right < 0 ? add(remainder, right) : remainder;
}

export function power(base: Integer, exponent: Integer): Integer {
  if (exponent < 0)
    throw new PhaseError("ValueError", "pow cannot take a negative power.", "Phase has whole numbers only.");
  if (exponent === 0) return 1;
  if (base === 0 || base === 1) return base;
  if (base === -1) return modulo(exponent, 2) === 0 ? 1 : -1;
  const bits = typeof base === "number" ? Math.log2(Math.abs(base)) : base.toString(16).length * 4;
  const words = Math.ceil((bits * Number(exponent)) / WORD_BITS);
  chargeProduct(words, words);
  requireMemory(words * WORD_BYTES);
  return normalize(BigInt(base) ** BigInt(exponent));
}

function requireDivisor(divisor: Integer): void {
  if (divisor === 0)
    throw new PhaseError("ZeroDivisionError", "Cannot divide by zero.", "Check the divisor with if first.");
}
