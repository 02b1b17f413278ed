/** Time zones: fixed offsets, and the named ones that V8's own data knows. */
import { charge } from "../../../../../../guest/meter.ts";
import { DAY, type Fields, MILLION, modulo, padded, toFields, toSeconds } from "./calendar.ts";

export interface Zone {
  name: string;
  /** PHP's `timezone_type`: an offset, an abbreviation or a place. */
  type: 1 | 2 | 3;
  /** Seconds east of Greenwich. */
  offsetAt(timestamp: number): number;
  abbreviationAt(timestamp: number): string;
}

export interface Moment {
  timestamp: number;
  microsecond: number;
  zone: Zone;
}

const LOADING_STEPS = 20_000;
const LOOKUP_STEPS = 500;
const LARGEST_TIMESTAMP = 8e12;

/** Hours east of Greenwich. */
const ABBREVIATIONS = new Map(
  Object.entries({
    ...{ Z: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9 },
    ...{ AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, HST: -10, PST: -8, PDT: -7, MST: -7, MDT: -6 },
    ...{ CST: -6, CDT: -5, EST: -5, EDT: -4 },
  }),
);

/** Each of these knows the abbreviations of its own region. */
const ABBREVIATING_LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-ZA", "ja-JP"];

/** Within the 250,000 years either side of 1970 that V8 has time zones for. */
export const bounded = (timestamp: number): number =>
  Math.max(-LARGEST_TIMESTAMP, Math.min(LARGEST_TIMESTAMP, timestamp)) || 0;

function fixedZone(name: string, type: Zone["type"], offset: number): Zone {
  return { name, type, offsetAt: () => offset, abbreviationAt: () => name };
}

export const UTC: Zone = fixedZone("UTC", 3, 0);

export function formatOffset(offset: number, separator: string): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return `${offset < 0 ? "-" : "+"}${padded(Math.floor(minutes / 60))}${separator}${padded(minutes % 60)}`;
}

export const offsetZone = (offset: number): Zone => fixedZone(formatOffset(offset, ":"), 1, offset);

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^(?:GMT|UTC)?([+-])(\d\d?)(?::?(\d\d)(?::(\d\d))?)?$/i.exec(text) ?? [];
  if (sign === undefined) return undefined;
  return (sign === "-" ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) || 0;
}

/** Gives the zone's name in one style at any time. Throws a `RangeError` if there is no such zone. */
function namer(timeZone: string, locale: string, timeZoneName: "short" | "longOffset") {
  charge(LOADING_STEPS);
  const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
  return (timestamp: number): string => {
    charge(LOOKUP_STEPS);

    return (
      format.formatToParts(bounded(timestamp) * 1000).find(({ type }) => type === "timeZoneName")?.value ?? ""
    );
  };
}

function placeZone(name: string): Zone {
  const offsetName = namer(name, "en-US", "longOffset");
  const offsetAt = (timestamp: number): number => parseOffset(offsetName(timestamp)) ?? 0;
  const shortNamers: ReturnType<typeof namer>[] = [];
  function abbreviationAt(timestamp: number): string {
    for (const [index, locale] of ABBREVIATING_LOCALES.entries()) {
      shortNamers[index] ??= namer(name, locale, "short");
      const abbreviation = shortNamers[index](timestamp);
      if (/^[A-Z]+$/.test(abbreviation)) return abbreviation;
    }
    return formatOffset(offsetAt(timestamp), "").replace(/00$/, "");
  }
  return { name, type: 3, offsetAt, abbreviationAt };
}

const places = new Map<string, Zone>([["UTC", UTC]]);

export function findZone(name: string): Zone | undefined {
  const offset = parseOffset(name);
  if (offset !== undefined) return offsetZone(offset);
  const upper = name.toUpperCase();
  const hours = ABBREVIATIONS.get(upper);
  if (hours !== undefined) return fixedZone(upper, 2, hours * 3600);
  if (!places.has(upper) && /^[A-Z]+\/[\w/+-]{1,40}$/.test(upper)) {
    try {
      places.set(upper, placeZone(name));
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw thrown;
    }
  }
  return places.get(upper);
}

export function wallClock({ timestamp, microsecond, zone }: Moment): Fields {
  return toFields(timestamp + zone.offsetAt(timestamp), microsecond);
}

/** A reading that occurs twice is the first; one that a change of clocks skips is moved forward. */
export function momentAt(fields: Fields, zone: Zone): Moment {
  const seconds = toSeconds(fields);
  const [before, after] = [zone.offsetAt(seconds - DAY), zone.offsetAt(seconds + DAY)];
  const fits = (offset: number): boolean => zone.offsetAt(seconds - offset) === offset;
  const offset = before === after || fits(before) || !fits(after) ? before : after;
  return { timestamp: bounded(seconds - offset), microsecond: modulo(fields.microsecond, MILLION), zone };
}
