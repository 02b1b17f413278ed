/** PHP's arithmetic: exact 64-bit ints that overflow to floats. Each operator starts with its common case. */
import { describe } from "../values/printer.ts";
import { Float, fromBigInt, type Int, isNumber, type Numeric, type Value, wrapInt } from "../values/value.ts";
import { debugType, parseNumber, toInt } from "./coercion.ts";
import { raise } from "./exceptions.ts";

const SAFE = 9007199254740991;
const TWO_TO_32 = 4294967296;
/** A result whose floating estimate is below this certainly fits 64 bits. */
const FITS = 9.2e18;

// Moving between numbers and bigints through shared memory is many times faster than BigInt() and Number().
const wide = new BigInt64Array(1);
const halves = new Int32Array(wide.buffer);

/** What an operator makes of a value. nil is refused, as Phel's own operators refuse it. */
export function operand(value: Value): Numeric {
  if (isNumber(value)) return value;
  if (typeof value === "boolean") return Number(value);
  if (value === null) {
    const hint = "nil often comes from a missing key, an index past the end, or an `if` without an else.";
    raise("InvalidArgumentException", "Arithmetic functions do not accept nil values", hint);
  }
  const number = typeof value === "string" ? parseNumber(value, false) : undefined;
  if (number !== undefined) return number;
  const hint =
    typeof value === "string"
      ? "Strings are joined with str."
      : `A number is needed, not ${describe(value)}.`;
  raise("TypeError", `Unsupported operand types: ${debugType(value)}`, hint);
}

function unboxed(number: Numeric): number {
  if (typeof number === "number") return number;
  if (typeof number !== "bigint") return number.value;
  wide[0] = number;
  return (halves[1] as number) * TWO_TO_32 + ((halves[0] as number) >>> 0);
}

function lowHalf(int: Int): number {
  if (typeof int === "number") return int >>> 0;
  wide[0] = int;
  return (halves[0] as number) >>> 0;
}

/** The int with these low 32 bits that lies within 2^30 of `estimate`. */
function exactly(estimate: number, low: number): Int {
  const high = Math.round((estimate - low) / TWO_TO_32);
  const whole = high * TWO_TO_32 + low;
  if (whole <= SAFE && whole >= -SAFE) return whole;
  halves[0] = low;
  halves[1] = high;
  return wide[0] as bigint;
}

export function add(left: Value, right: Value): Numeric {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum <= SAFE && sum >= -SAFE) return sum;
  } else if (left instanceof Float && right instanceof Float) return new Float(left.value + right.value);
  return sumOf(operand(left), operand(right), 1);
}

export function subtract(left: Value, right: Value): Numeric {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (difference <= SAFE && difference >= -SAFE) return difference;
  } else if (left instanceof Float && right instanceof Float) return new Float(left.value - right.value);
  return sumOf(operand(left), operand(right), -1);
}

function sumOf(left: Numeric, right: Numeric, sign: 1 | -1): Numeric {
  const estimate = unboxed(left) + sign * unboxed(right);
  if (typeof left === "object" || typeof right === "object") return new Float(estimate);
  if (Math.abs(estimate) < FITS) return exactly(estimate, (lowHalf(left) + sign * lowHalf(right)) >>> 0);
  return fromBigInt(BigInt(left) + BigInt(sign) * BigInt(right));
}

export function multiply(left: Value, right: Value): Numeric {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    // Adding zero turns -0 into 0.
    if (product <= SAFE && product >= -SAFE) return product + 0;
  } else if (left instanceof Float && right instanceof Float) return new Float(left.value * right.value);
  return productOf(operand(left), operand(right));
}

function productOf(left: Numeric, right: Numeric): Numeric {
  const estimate = unboxed(left) * unboxed(right);
  if (typeof left === "object" || typeof right === "object") return new Float(estimate);
  if (Math.abs(estimate) < FITS) return exactly(estimate, Math.imul(lowHalf(left), lowHalf(right)) >>> 0);
  const product = fromBigInt(BigInt(left) * BigInt(right));
  return product instanceof Float ? new Float(estimate) : product;
}

export function divide(left: Value, right: Value): Numeric {
  const dividend = operand(left);
  const divisor = operand(right);
  const by = unboxed(divisor);
  if (by === 0) raise("DivisionByZeroError", "Division by zero");
  const quotient = unboxed(dividend) / by;
  if (typeof dividend === "object" || typeof divisor === "object" || modulo(dividend, divisor) !== 0) {
    return new Float(quotient);
  }
  return typeof dividend === "number" ? quotient + 0 : fromBigInt(dividend / BigInt(divisor));
}

export function modulo(left: Value, right: Value): Int {
  if (typeof right === "number" && right > 0) {
    if (typeof left === "number" && left >= 0)
      return (left | 0) === left ? left % right : remainder(left, right);
    if (typeof left === "bigint" && right <= TWO_TO_32) {
      wide[0] = left;
      const high = halves[1] as number;
      const low = halves[0] as number;
      if (high > 0) {
        const upper = remainder(high * 65536 + (low >>> 16), right);
        return remainder(upper * 65536 + (low & 0xffff), right);
      }
    }
  }
  return moduloOf(toInt(operand(left)), toInt(operand(right)));
}

/** For safe ints that are not negative. V8's own `%` calls the C library once they pass 32 bits. */
function remainder(dividend: number, divisor: number): number {
  const rest = dividend - Math.floor(dividend / divisor) * divisor;
  // A small result goes back to being a small integer, which V8 does not have to box.
  return rest <= 0x7fffffff ? rest | 0 : rest;
}

function moduloOf(dividend: Int, divisor: Int): Int {
  if (divisor === 0) raise("DivisionByZeroError", "Modulo by zero");
  if (typeof dividend === "number" && typeof divisor === "number") return (dividend % divisor) + 0;
  return wrapInt(BigInt(dividend) % BigInt(divisor));
}

export function power(left: Value, right: Value): Numeric {
  const base = operand(left);
  const exponent = operand(right);
  const size = unboxed(base);
  const by = unboxed(exponent);
  const estimate = size === 1 || (size === -1 && Math.abs(by) === Infinity) ? 1 : size ** by;
  if (base instanceof Float || exponent instanceof Float || by < 0 || Math.abs(estimate) > 1e19) {
    return new Float(estimate);
  }
  return Math.abs(size) <= 1 ? estimate : fromBigInt(BigInt(base) ** BigInt(exponent));
}
