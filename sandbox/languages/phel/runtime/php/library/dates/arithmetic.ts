/** Moving a moment, and the distance between two. */
import {
  DAY,
  daysInMonth,
  type Fields,
  MILLION,
  modulo,
  NO_TIME,
  toSeconds,
  UNITS,
  weekdayOf,
} from "./calendar.ts";
import type { Phrase } from "./phrase.ts";
import { bounded, type Moment, momentAt, UTC, wallClock } from "./zones.ts";

const TIME_UNITS = UNITS.slice(UNITS.indexOf("hour"));
const MONDAY = 1;
const MIDNIGHT = { hour: 0, minute: 0, second: 0, microsecond: 0 };

export function compareMoments(left: Moment, right: Moment): number {
  return Math.sign(left.timestamp - right.timestamp || left.microsecond - right.microsecond);
}

function daysToWeekday(fields: Fields, { day, count }: NonNullable<Phrase["weekday"]>): number {
  const ahead = modulo(day - weekdayOf(fields), 7);
  if (count === 0) return ahead;
  return count > 0 ? (ahead || 7) + (count - 1) * 7 : ahead + count * 7;
}

function daysToWorkingDay(fields: Fields, count: number): number {
  const direction = count < 0 ? -1 : 1;
  const isWeekend = (days: number): boolean => modulo(weekdayOf(fields) + days, 7) % 6 === 0;
  const weeks = Math.max(0, Math.ceil(Math.abs(count) / 5) - 1);
  let days = direction * weeks * 7;
  for (let left = Math.abs(count) - weeks * 5; left > 0 || isWeekend(days); ) {
    days += direction;
    if (!isWeekend(days)) left--;
  }
  return days;
}

function moveDate(fields: Fields, { relative, weekday, within, dayOfMonth, workingDays }: Phrase): void {
  if (within === "week") fields.day += ((weekday?.day ?? MONDAY) || 7) - (weekdayOf(fields) || 7);
  if (weekday && !within) fields.day += daysToWeekday(fields, weekday);
  fields.year += relative.year;
  fields.month += relative.month;
  if (weekday && within === "month") {
    fields.day = weekday.count < 0 ? daysInMonth(fields.year, fields.month) + 1 : 0;
    fields.day += daysToWeekday(fields, { ...weekday, count: weekday.count || 1 });
  }
  fields.day += relative.day;
  if (dayOfMonth) fields.day = dayOfMonth === "first" ? 1 : daysInMonth(fields.year, fields.month);
  if (workingDays !== undefined) fields.day += daysToWorkingDay(fields, workingDays);
}

export function applyPhrase(phrase: Phrase, base: Moment): Moment {
  const before = wallClock(base);
  const fields = { ...before, ...(phrase.midnight && MIDNIGHT), ...phrase.absolute };
  moveDate(fields, phrase);
  for (const unit of TIME_UNITS) fields[unit] += phrase.relative[unit];
  const zone = phrase.zone ?? base.zone;
  // Going by the wall clock would lose which of two like readings the moment was.
  const isUnmoved = zone === base.zone && UNITS.every((unit) => fields[unit] === before[unit]);
  return isUnmoved ? base : momentAt(fields, zone);
}

/** Hours and smaller units are time that passes, even across a change of clocks. */
export function addAmount(moment: Moment, amount: Fields, direction: number): Moment {
  const signed = { ...NO_TIME };
  for (const unit of UNITS) signed[unit] = amount[unit] * direction;
  const onDay = applyPhrase({ absolute: {}, relative: { ...signed, ...MIDNIGHT } }, moment);
  const microseconds = onDay.microsecond + signed.microsecond;
  const seconds =
    signed.hour * 3600 + signed.minute * 60 + signed.second + Math.floor(microseconds / MILLION);
  return {
    ...onDay,
    timestamp: bounded(onDay.timestamp + seconds),
    microsecond: modulo(microseconds, MILLION),
  };
}

export interface Distance {
  amount: Fields;
  days: number;
  inverted: boolean;
}

export function distance(from: Moment, to: Moment): Distance {
  const inverted = compareMoments(from, to) > 0;
  const sharesClock = from.zone.name === to.zone.name && Math.abs(from.timestamp - to.timestamp) >= DAY;
  const zone = sharesClock ? from.zone : { ...UTC, offsetAt: () => earlier.zone.offsetAt(earlier.timestamp) };
  const [earlier, later]: [Moment, Moment] = inverted ? [to, from] : [from, to];
  const [start, end] = [wallClock({ ...earlier, zone }), wallClock({ ...later, zone })];
  const amount = { ...NO_TIME };
  for (const unit of UNITS) amount[unit] = end[unit] - start[unit];
  const borrow = (unit: keyof Fields, next: keyof Fields, size: number): void => {
    if (amount[unit] >= 0) return;
    amount[unit] += size;
    amount[next]--;
  };
  borrow("microsecond", "second", MILLION);
  borrow("second", "minute", 60);
  borrow("minute", "hour", 60);
  borrow("hour", "day", 24);
  // Days are borrowed from the months next to where the count ends, which is the start when it runs backwards.
  for (let borrowed = 0; amount.day < 0; borrowed++) {
    const [year, month] = inverted
      ? [start.year, start.month + borrowed]
      : [end.year, end.month - 1 - borrowed];
    borrow("day", "month", daysInMonth(year, month));
  }
  borrow("month", "year", 12);
  const seconds = toSeconds(end) - toSeconds(start) - Number(end.microsecond < start.microsecond);
  return { amount, days: Math.floor(seconds / DAY), inverted };
}
