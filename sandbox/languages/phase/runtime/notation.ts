/** Values as text, and text as integers. */
import { charge, requireMemory } from "../../../guest/meter.ts";
import { chargeProduct, normalize, toInteger, wordsOf } from "./integers.ts";
import { excerpt, PhaseError } from "./phase-error.ts";
import { chargeText } from "./text.ts";
import { type Integer, kindOf, type Value, wrongKind } from "./values.ts";

const ESCAPES: Record<string, string> = { "'": "\\'", "\\": "\\\\", "\n": "\\n", "\t": "\\t" };
const DIGITS_PER_WORD = 19;

/** As it would be written in a program. */
export function literal(value: Value): string {
  if (typeof value === "number") return `${value}`;
  if (typeof value === "boolean") return value ? "T" : "F";
  if (value === null) return "None";
  if (typeof value === "string") {
    chargeText(value.length);
    return `'${value.replace(/['\\\n\t]/g, (character) => ESCAPES[character] as string)}'`;
  }
  if (typeof value === "bigint") {
    const words = wordsOf(value);
    chargeProduct(words, words);
    return `${value}`;
  }
  charge(value.length);
  const items = value.map(literal);
  requireMemory(items.reduce((size, item) => size + item.length, 0));
  return `[${items.join(" ")}]`;
}

export function toText(value: Value): string {
  return typeof value === "string" ? value : literal(value);
}

/** For messages, which must stay short and cheap. */
export function brief(value: Value): string {
  if (typeof value === "string") return excerpt(value);
  return Array.isArray(value) || typeof value === "bigint" ? `(${kindOf(value)})` : literal(value);
}

export function parseInteger(value: Value): Integer {
  if (value === null || Array.isArray(value)) throw wrongKind("int", "a string or a number", value);
  if (typeof value !== "string") return toInteger("int", value);
  chargeText(value.length);
  const text = value.trim();
  if (!/^[-+]?\d[\d_]*$/.test(text) || /__|_$/.test(text)) {
    throw new PhaseError(
      "ValueError",
      `int cannot read ${excerpt(value)} as a whole number.`,
      "It takes one number: digits, with an optional sign.",
    );
  }
  const digits = text.replaceAll("_", "");
  if (Number.isSafeInteger(Number(digits))) return Number(digits) + 0;
  const words = Math.ceil(digits.length / DIGITS_PER_WORD);
  chargeProduct(words, words);
  return normalize(BigInt(digits));
}
