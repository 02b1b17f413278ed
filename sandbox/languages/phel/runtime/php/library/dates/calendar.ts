/** The Gregorian calendar, with no time zones. */

export const DAY = 86_400;
export const MILLION = 1_000_000;

export const MONTHS: string[] =
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAYS: string[] = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

export const UNITS = ["year", "month", "day", "hour", "minute", "second", "microsecond"] as const;
export type Unit = (typeof UNITS)[number];

/** A reading of a wall clock, or an amount of time. A field past its range carries into the next. */
export type Fields = Record<Unit, number>;

export const NO_TIME: Readonly<Fields> = {
  year: 0,
  month: 0,
  day: 0,
  hour: 0,
  minute: 0,
  second: 0,
  microsecond: 0,
};

const CYCLE_YEARS = 400;
const CYCLE_SECONDS = 146_097 * DAY;

export const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** Seconds since 1970 on the same wall clock. `Date` is asked about one 400-year cycle only. */
export function toSeconds({ year, month, day, hour, minute, second, microsecond }: Fields): number {
  const carried = year + Math.floor((month - 1) / 12);
  const cycles = Math.floor((carried - 2000) / CYCLE_YEARS);
  const monthStart = Date.UTC(carried - cycles * CYCLE_YEARS, modulo(month - 1, 12)) / 1000;
  const rest = (day - 1) * DAY + hour * 3600 + minute * 60 + second + Math.floor(microsecond / MILLION);
  return cycles * CYCLE_SECONDS + monthStart + rest;
}

export function toFields(seconds: number, microsecond = 0): Fields {
  const date = new Date(modulo(seconds, CYCLE_SECONDS) * 1000);
  return {
    year: date.getUTCFullYear() + Math.floor(seconds / CYCLE_SECONDS) * CYCLE_YEARS,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    microsecond,
  };
}

/** Days since 1970. */
function dayNumber({ year, month, day }: Pick<Fields, "year" | "month" | "day">): number {
  return toSeconds({ ...NO_TIME, year, month, day }) / DAY;
}

/** Sunday is 0. */
export const weekdayOf = (fields: Fields): number => modulo(dayNumber(fields) + 4, 7);

export const dayOfYear = (fields: Fields): number =>
  dayNumber(fields) - dayNumber({ year: fields.year, month: 1, day: 1 });

export const daysInMonth = (year: number, month: number): number =>
  dayNumber({ year, month: month + 1, day: 1 }) - dayNumber({ year, month, day: 1 });

/** A week belongs to the year of its Thursday. */
export function isoWeek(fields: Fields): { year: number; week: number } {
  const thursday = toFields((dayNumber(fields) + 4 - (weekdayOf(fields) || 7)) * DAY);
  return { year: thursday.year, week: Math.floor(dayOfYear(thursday) / 7) + 1 };
}

/** The day of January, perhaps past its end, that an ISO week date stands for. */
export function isoDayOfJanuary(year: number, week: number, weekday: number): number {
  return 4 - (weekdayOf({ ...NO_TIME, year, month: 1, day: 4 }) || 7) + (week - 1) * 7 + weekday;
}

/** The place in `names` of the one that `text` abbreviates. */
export const indexOfName = (names: string[], text: string): number =>
  names.findIndex((name) => name.slice(0, 3).toLowerCase() === text.slice(0, 3).toLowerCase());

export const fromTwoDigitYear = (year: number): number => year + (year < 70 ? 2000 : 1900);

export const padded = (value: number, width = 2): string =>
  (value < 0 ? "-" : "") + `${Math.abs(value)}`.padStart(width, "0");
