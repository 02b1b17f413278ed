/** Reads the dates that `strtotime` reads: "2024-03-01 10:00", "May 5th 2020", "last day of next month". */
import { charge } from "../../../../../../guest/meter.ts";
import {
  type Fields,
  fromTwoDigitYear,
  indexOfName,
  isoDayOfJanuary,
  MONTHS,
  NO_TIME,
  UNITS,
  type Unit,
  WEEKDAYS,
} from "./calendar.ts";
import { findZone, offsetZone, type Zone } from "./zones.ts";

/** What a text says about a moment. The rest comes from the moment that it is applied to. */
export interface Phrase {
  absolute: Partial<Fields>;
  relative: Fields;
  zone?: Zone;
  /** The nth such weekday after the date, or before it if negative. The 0th may be the date itself. */
  weekday?: { day: number; count: number };
  /** The weekday is sought from an end of the date's month, or in its week, where it is Monday unless given. */
  within?: "week" | "month";
  dayOfMonth?: "first" | "last";
  workingDays?: number;
  /** A word such as "tomorrow" asks for midnight, unless a time is given. */
  midnight?: boolean;
}

const STEPS_PER_BYTE = 20;
const ORDINALS = "this first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth";

/** A unit's spellings, its field, and how many of those it is. */
const UNIT_WORDS: [RegExp, Unit, number][] = [
  [/^(?:ms|millisec)/, "microsecond", 1000],
  [/^(?:usec|microsec)/, "microsecond", 1],
  [/^sec/, "second", 1],
  [/^min/, "minute", 1],
  [/^hour/, "hour", 1],
  [/^day/, "day", 1],
  [/^weeks?$/, "day", 7],
  [/^fortnight/, "day", 14],
  [/^month/, "month", 1],
  [/^year/, "year", 1],
];

/** The words in capitals that a rule's pattern may use. */
const PARTS: Record<string, string> = {
  YEAR: "(?<year>\\d{4})(?![\\d:])",
  SHORTYEAR: "(?<year>\\d{4}|\\d\\d?)(?![\\d:])",
  MONTH: "(?<month>1[0-2]|0?\\d)",
  NAME: `(?<month>${MONTHS.join("|")}|sept|${MONTHS.map((name) => name.slice(0, 3)).join("|")})(?![a-z])`,
  DAY: "(?<day>3[01]|[0-2]?\\d)(?:st|nd|rd|th)?(?!\\d)",
  WEEKDAY: `(?<weekday>(?:${WEEKDAYS.join("|")})s?|sun|mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat)\\b`,
  COUNT: `(?<count>[+-]* *\\d{1,13}|(?:next|last|previous|${ORDINALS.replaceAll(" ", "|")}) )`,
  UNIT: "(?<unit>(?:(?:milli|micro|m|u)?sec(?:ond)?|min(?:ute)?|hour|(?:week)?day|week|fortnight|month|year)s?|ms)\\b",
  MINUTES: "[:.](?<minute>[0-5]?\\d)(?:[:.](?<second>60|[0-5]?\\d)(?:[.,](?<fraction>\\d+))?)?",
};

type Found = Record<string, string | undefined>;
/** Gives false if the text cannot mean this after all. */
type Action = (phrase: Phrase, found: Found) => unknown;

export const toMicroseconds = (fraction: string): number => Number(fraction.slice(0, 6).padEnd(6, "0"));

function toCount(text = ""): number {
  const word = text.trim().toLowerCase();
  const digits = /\d+/.exec(word)?.[0];
  if (digits) return word.split("-").length % 2 === 0 ? -Number(digits) : Number(digits);
  if (word === "next") return 1;
  return ORDINALS.split(" ").indexOf(word);
}

const setDate: Action = (phrase, { year, month, day }) => {
  const { absolute } = phrase;
  if (day && absolute.day !== undefined) return false;
  if (year) absolute.year = year.length < 4 ? fromTwoDigitYear(Number(year)) : Number(year);
  if (month) absolute.month = /\d/.test(month) ? Number(month) : indexOfName(MONTHS, month) + 1;
  if (day || (year && month)) absolute.day = Number(day ?? 1);
  phrase.midnight = true;
  return true;
};

const setTime: Action = ({ absolute }, { hour, minute = "0", second = "0", fraction = "", half }) => {
  if (absolute.hour !== undefined) return false;
  absolute.hour = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  absolute.minute = Number(minute);
  absolute.second = Number(second);
  absolute.microsecond = toMicroseconds(fraction);
  return true;
};

const setWeekday: Action = (phrase, { weekday = "", count, of }) => {
  phrase.weekday = { day: indexOfName(WEEKDAYS, weekday), count: count ? toCount(count) : 0 };
  if (of) phrase.within = "month";
  phrase.midnight = true;
};

const addAmount: Action = (phrase, { count = "", unit = "" }) => {
  const word = unit.toLowerCase();
  const [, field, size = 1] = UNIT_WORDS.find(([spelling]) => spelling.test(word)) ?? [];
  if (field) phrase.relative[field] += toCount(count) * size;
  else phrase.workingDays = toCount(count);
  if (word === "week" && /^(?:this|next|last|previous)/i.test(count)) phrase.within = "week";
};

const setDay: Action = (phrase, { word = "" }) => {
  phrase.relative.day += { yesterday: -1, tomorrow: 1 }[word.toLowerCase()] ?? 0;
  phrase.midnight = true;
};

const setTimestamp: Action = (phrase, { sign, second, fraction = "" }) => {
  const direction = sign ? -1 : 1;
  phrase.absolute = { ...NO_TIME, year: 1970, month: 1, day: 1 };
  phrase.relative.second += direction * Number(second);
  phrase.relative.microsecond += direction * toMicroseconds(fraction);
  phrase.zone = offsetZone(0);
};

const setWeekDate: Action = (phrase, { year, week, weekday = "1" }) => {
  const day = isoDayOfJanuary(Number(year), Number(week), Number(weekday));
  return setDate(phrase, { year, month: "1", day: `${day}` });
};

const reverse: Action = (phrase) => {
  for (const unit of UNITS) phrase.relative[unit] *= -1;
  if (phrase.workingDays) phrase.workingDays *= -1;
};

const setZone: Action = (phrase, { name = "" }) => {
  const zone = findZone(name);
  if (phrase.zone && /^[+-]/.test(name)) return false;
  phrase.zone ??= zone;
  return zone !== undefined;
};

/** The first that fits is taken. */
const RULES = (
  [
    ["[\\s,.]+|now\\b", () => true],
    ["@(?<sign>-)?(?<second>\\d{1,15})(?:\\.(?<fraction>\\d+))?", setTimestamp],
    ["(?<word>yesterday|tomorrow|today|midnight)\\b", setDay],
    ["noon\\b", (phrase) => setTime(phrase, { hour: "12" })],
    ["ago\\b", reverse],
    ["first day of\\b", (phrase) => Object.assign(phrase, { dayOfMonth: "first" })],
    ["last day of\\b", (phrase) => Object.assign(phrase, { dayOfMonth: "last" })],
    ["YEAR-?w(?<week>[0-5]\\d)(?:-?(?<weekday>[0-7]))?", setWeekDate],
    ["YEAR[-/]MONTH[-/]DAY", setDate],
    ["YEAR-NAME-DAY", setDate],
    ["YEAR-MONTH(?![\\d-])", setDate],
    ["(?<year>\\d{4})(?<month>0\\d|1[0-2])(?<day>[0-2]\\d|3[01])(?=\\d{6}\\b|\\D|$)", setDate],
    ["MONTH/DAY(?:/SHORTYEAR)?", setDate],
    ["DAY[.-]MONTH[.-]YEAR", setDate],
    ["(?<year>\\d\\d?)-MONTH-DAY", setDate],
    ["DAY[ .-]*NAME(?:[ .-]*SHORTYEAR(?! ?[ap]m))?", setDate],
    ["NAME[ .-]*DAY(?!:)(?:[ ,.-]+SHORTYEAR(?! ?[ap]m))?", setDate],
    ["NAME(?:[ .-]*YEAR)?", setDate],
    ["YEAR[ .-]*NAME", setDate],
    ["(?<hour>1[0-2]|0?[1-9])(?:MINUTES)? *(?<half>[ap])\\.?m\\b", setTime],
    ["t?(?<hour>2[0-4]|[01]?\\d)MINUTES(?!\\d)", setTime],
    ["COUNT *UNIT", addAmount],
    ["(?:COUNT *)?WEEKDAY(?<of> of\\b)?", setWeekday],
    ["t?(?<hour>2[0-4]|[01]\\d)(?<minute>[0-5]\\d)(?<second>[0-5]\\d)?(?!\\d)", setTime],
    ["YEAR", ({ absolute }, { year }) => Object.assign(absolute, { year: Number(year) })],
    ["\\(?(?<name>(?:gmt|utc)?[+-]\\d\\d?(?::?\\d\\d)?|[a-z]+(?:/[\\w/+-]+)?)\\)?", setZone],
  ] satisfies [string, Action][]
).map(([pattern, action]): [RegExp, Action] => [
  new RegExp(
    pattern.replace(/[A-Z]{3,}/g, (part) => PARTS[part] ?? part),
    "iy",
  ),
  action,
]);

/** The phrase, or the position at which the text stops making sense. */
export function parsePhrase(text: string): Phrase | number {
  charge(text.length * STEPS_PER_BYTE);
  const phrase: Phrase = { absolute: {}, relative: { ...NO_TIME } };
  for (let position = 0; position < text.length; ) {
    const understood = RULES.some(([pattern, action]) => {
      pattern.lastIndex = position;
      const match = pattern.exec(text);
      if (match === null || action(phrase, match.groups ?? {}) === false) return false;
      position = pattern.lastIndex;
      return true;
    });
    if (!understood) return position;
  }
  return phrase;
}
