/** Strings, which JavaScript keeps in UTF-16 and Phase measures, indexes and orders by code point. */
import { charge } from "../../../guest/meter.ts";

const UNITS_PER_STEP = 16;
const SURROGATE = /[\uD800-\uDFFF]/;
const REMEMBERED_STRINGS = 8;

/** Until a character beyond U+FFFF enters the run, code units are code points and nothing needs checking. */
export const astral = { isPresent: false };
const remembered = new Map<string, string | string[]>();

/** Every string from outside the source comes in through here. */
export function admit(text: string): string {
  if (!SURROGATE.test(text)) return text;
  astral.isPresent = true;
  return text.toWellFormed();
}

export function chargeText(length: number): void {
  if (length >= UNITS_PER_STEP) charge(Math.floor(length / UNITS_PER_STEP));
}

/** Something whose `length` and indexes go by code point. */
export function codePoints(text: string): string | readonly string[] {
  return astral.isPresent ? splitAstral(text) : text;
}

/** Remembers a few strings, so that a loop that indexes one does not split it on every turn. */
function splitAstral(text: string): string | readonly string[] {
  if (text.length < UNITS_PER_STEP) return SURROGATE.test(text) ? [...text] : text;
  let points = remembered.get(text);
  if (points === undefined) {
    chargeText(text.length);
    points = SURROGATE.test(text) ? [...text] : text;
    if (remembered.size === REMEMBERED_STRINGS) remembered.clear();
    remembered.set(text, points);
  }
  return points;
}

export function compareText(left: string, right: string): number {
  chargeText(Math.min(left.length, right.length));
  if (left === right) return 0;
  if (!astral.isPresent) return left < right ? -1 : 1;
  let index = 0;
  while (left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}
