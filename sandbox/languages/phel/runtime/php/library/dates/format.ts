/** The letters of `date()` and `DateTime::format`. */
import { charge } from "../../../../../../guest/meter.ts";
import {
  DAY,
  dayOfYear,
  daysInMonth,
  type Fields,
  isoWeek,
  MONTHS,
  modulo,
  padded,
  WEEKDAYS,
  weekdayOf,
} from "./calendar.ts";
import { formatOffset, type Moment, wallClock } from "./zones.ts";

const STEPS_PER_LETTER = 8;

const offsetOf = ({ zone, timestamp }: Moment): number => zone.offsetAt(timestamp);

function isSummerTime({ zone, timestamp }: Moment): boolean {
  const offsets = [-182, -91, 91, 182].map((days) => zone.offsetAt(timestamp + days * DAY));
  return zone.offsetAt(timestamp) > Math.min(...offsets);
}

const LETTERS: Record<string, (fields: Fields, moment: Moment) => string | number | undefined> = {
  d: ({ day }) => padded(day),
  D: (fields) => WEEKDAYS[weekdayOf(fields)]?.slice(0, 3),
  j: ({ day }) => day,
  l: (fields) => WEEKDAYS[weekdayOf(fields)],
  N: (fields) => weekdayOf(fields) || 7,
  S: ({ day }) => (day >= 10 && day < 20 ? "th" : (["th", "st", "nd", "rd"][day % 10] ?? "th")),
  w: weekdayOf,
  z: dayOfYear,
  W: (fields) => padded(isoWeek(fields).week),
  o: (fields) => isoWeek(fields).year,
  F: ({ month }) => MONTHS[month - 1],
  M: ({ month }) => MONTHS[month - 1]?.slice(0, 3),
  m: ({ month }) => padded(month),
  n: ({ month }) => month,
  t: ({ year, month }) => daysInMonth(year, month),
  L: ({ year }) => daysInMonth(year, 2) - 28,
  Y: ({ year }) => padded(year, 4),
  X: ({ year }) => (year < 0 ? "" : "+") + padded(year, 4),
  x: ({ year }) => (year < 10_000 ? "" : "+") + padded(year, 4),
  y: ({ year }) => padded(modulo(year, 100)),
  a: ({ hour }) => (hour < 12 ? "am" : "pm"),
  A: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  B: (_, { timestamp }) => padded(Math.floor((modulo(timestamp + 3600, DAY) * 1000) / DAY), 3),
  g: ({ hour }) => hour % 12 || 12,
  G: ({ hour }) => hour,
  h: ({ hour }) => padded(hour % 12 || 12),
  H: ({ hour }) => padded(hour),
  i: ({ minute }) => padded(minute),
  s: ({ second }) => padded(second),
  u: ({ microsecond }) => padded(microsecond, 6),
  v: ({ microsecond }) => padded(Math.floor(microsecond / 1000), 3),
  e: (_, { zone }) => zone.name,
  I: (_, moment) => Number(isSummerTime(moment)),
  O: (_, moment) => formatOffset(offsetOf(moment), ""),
  P: (_, moment) => formatOffset(offsetOf(moment), ":"),
  p: (_, moment) => formatOffset(offsetOf(moment), ":").replace("+00:00", "Z"),
  T: (_, { zone, timestamp }) => zone.abbreviationAt(timestamp),
  Z: (_, moment) => offsetOf(moment),
  c: (_, moment) => formatMoment("Y-m-d\\TH:i:sP", moment),
  r: (_, moment) => formatMoment("D, d M Y H:i:s O", moment),
  U: (_, { timestamp }) => timestamp,
};

export function formatMoment(format: string, moment: Moment): string {
  charge(format.length * STEPS_PER_LETTER);
  const fields = wallClock(moment);
  return format.replace(
    /\\(.)|[a-z]/gis,
    (letter, escaped?: string) => escaped ?? `${LETTERS[letter]?.(fields, moment) ?? letter}`,
  );
}
