/** Reads a date by a format, as `DateTime::createFromFormat` does. */
import { charge } from "../../../../../../guest/meter.ts";
import { fromTwoDigitYear, indexOfName, MONTHS, NO_TIME, type Unit, WEEKDAYS } from "./calendar.ts";
import { type Phrase, toMicroseconds } from "./phrase.ts";
import { findZone, offsetZone } from "./zones.ts";

/** What a letter matches, and what that means. The action gives false to refuse the text. */
type Reader = [pattern: RegExp, action?: (phrase: Phrase, text: string) => unknown];

const STEPS_PER_LETTER = 8;
const EPOCH = { ...NO_TIME, year: 1970, month: 1, day: 1 };

function field(pattern: RegExp, unit: Unit, convert: (text: string) => number = Number): Reader {
  return [pattern, ({ absolute }, text) => Object.assign(absolute, { [unit]: convert(text) })];
}

const namePattern = (names: string[]): RegExp =>
  new RegExp([...names, ...names.map((name) => name.slice(0, 3))].join("|"), "iy");

function setHalfOfDay({ absolute }: Phrase, text: string): boolean {
  if (absolute.hour === undefined || absolute.hour > 12) return false;
  absolute.hour = (absolute.hour % 12) + (/p/i.test(text) ? 12 : 0);
  return true;
}

function setZone(phrase: Phrase, name: string): boolean {
  phrase.zone = findZone(name);
  return phrase.zone !== undefined;
}

/** Each key lists the letters that are read alike. */
const READERS = Object.entries<Reader>({
  dj: field(/\d\d?/y, "day"),
  mn: field(/\d\d?/y, "month"),
  MF: field(namePattern(MONTHS), "month", (name) => indexOfName(MONTHS, name) + 1),
  Y: field(/\d{1,4}/y, "year"),
  y: field(/\d\d/y, "year", (digits) => fromTwoDigitYear(Number(digits))),
  GH: field(/\d\d?/y, "hour"),
  gh: field(/1[0-2]|0?\d/y, "hour"),
  i: field(/\d\d/y, "minute"),
  s: field(/\d\d/y, "second"),
  uv: field(/\d{1,6}/y, "microsecond", toMicroseconds),
  z: [/\d{1,3}/y, ({ absolute }, text) => Object.assign(absolute, { month: 1, day: Number(text) + 1 })],
  Dl: [
    namePattern(WEEKDAYS),
    (phrase, name) => Object.assign(phrase, { weekday: { day: indexOfName(WEEKDAYS, name), count: 0 } }),
  ],
  S: [/st|nd|rd|th/iy],
  aA: [/[ap]\.?m\.?/iy, setHalfOfDay],
  U: [
    /-?\d{1,15}/y,
    (phrase, text) =>
      Object.assign(phrase, { absolute: { ...EPOCH, second: Number(text) }, zone: offsetZone(0) }),
  ],
  eTOPp: [/[+-]\d\d?(?::?\d\d)?|[a-z]+(?:\/[\w/+-]+)?/iy, setZone],
  "!": [/(?:)/y, (phrase) => Object.assign(phrase, { absolute: { ...EPOCH } })],
  "|": [/(?:)/y, (phrase) => Object.assign(phrase, { absolute: { ...EPOCH, ...phrase.absolute } })],
  " ": [/[ \t]*/y],
  "#": [/[;:/.,()-]/y],
  "?": [/./sy],
  "*": [/.[^ \t.,:;/\d-]*/sy],
  "+": [/.*/sy],
});

export function parseByTemplate(format: string, text: string): Phrase | undefined {
  charge(format.length * STEPS_PER_LETTER + text.length);
  const phrase: Phrase = { absolute: {}, relative: NO_TIME };
  let position = 0;
  for (const [letter, escaped] of format.matchAll(/\\(.)|./gs)) {
    const [pattern, action] = READERS.find(([letters]) => letters.includes(letter))?.[1] ?? [];
    if (pattern === undefined) {
      if (text[position++] !== (escaped ?? letter)) return undefined;
      continue;
    }
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match === null || action?.(phrase, match[0]) === false) return undefined;
    position = pattern.lastIndex;
  }
  const { hour, minute, second, microsecond } = phrase.absolute;
  phrase.midnight = (hour ?? minute ?? second ?? microsecond) !== undefined;
  return position === text.length ? phrase : undefined;
}
