/** Compiles and runs PHP's delimited patterns on byte strings. */
import { charge } from "../../../../../../guest/meter.ts";
import { decodeUtf8, encodeUtf8 } from "../../../values/bytes.ts";
import { remembered } from "../remembered.ts";
import { isUtf8 } from "../text/utf8.ts";
import { MalformedPattern, type Translation, translate } from "./translate.ts";

export interface Match {
  /** In bytes. */
  start: number;
  end: number;
  /** The whole match, then each group, or `undefined` for one that took no part. */
  groups: (string | undefined)[];
  /** Where each of those starts, or -1. Filled only when asked for. */
  offsets: number[];
}

export class InvalidSubject extends Error {}

const COMPILING_STEPS_PER_BYTE = 50;
const CLOSERS = new Map(["()", "[]", "{}", "<>"].map(([opener = "", closer = ""]) => [opener, closer]));

export class Pattern {
  readonly names: ReadonlyMap<number, string>;
  readonly groupCount: number;
  /** The only text that it matches, if it is as plain as `/,/`. */
  readonly literal: string | undefined;
  private readonly translation: Translation;
  private readonly expression: RegExp;
  /** The same with the `d` flag, which is several times slower. */
  private locating: RegExp | undefined;
  private readonly unicode: boolean;

  constructor(body: string, modifiers: string) {
    this.unicode = modifiers.includes("u");
    this.translation = translate(this.unicode ? decodeUtf8(body) : body, modifiers);
    this.literal = modifiers === "" && /^[\w ,;:=@&\n\t-]+$/.test(body) ? body : undefined;
    this.names = this.translation.names;
    this.groupCount = this.translation.groups.length;
    const flags = `v${modifiers.includes("A") ? "y" : "g"}${modifiers.includes("i") ? "i" : ""}`;
    try {
      this.expression = new RegExp(this.translation.source, flags);
    } catch (thrown) {
      if (!(thrown instanceof SyntaxError)) throw thrown;
      throw new MalformedPattern(thrown.message.slice(thrown.message.lastIndexOf(": ") + 2).toLowerCase());
    }
  }

  /** Up to `limit` matches, from the byte `offset` on. */
  matches(subject: string, limit = Infinity, offset = 0, withOffsets = false): Match[] {
    if (this.unicode) charge(subject.length);
    if (this.unicode && !isUtf8(subject)) throw new InvalidSubject();
    const text = this.unicode ? decodeUtf8(subject) : subject;
    const isBytes = text.length === subject.length;
    const { groups, restart } = this.translation;
    const expression = withOffsets || restart !== undefined ? this.locatingExpression() : this.expression;
    const toByteOffset = isBytes ? (index: number) => index : byteOffsets(text);
    const matches: Match[] = [];
    let position = isBytes ? offset : decodeUtf8(subject.slice(0, offset)).length;
    while (matches.length < limit) {
      expression.lastIndex = position;
      const found = expression.exec(text);
      const end = found ? expression.lastIndex : text.length;
      charge(Math.max(0, end - position) + groups.length);
      if (found === null) break;
      const start = (restart === undefined ? undefined : found.indices?.[restart]?.[0]) ?? found.index;
      found[0] = text.slice(start, end);
      const startOf = (group: number): number => (group === 0 ? start : (found.indices?.[group]?.[0] ?? -1));
      matches.push({
        start: toByteOffset(start),
        groups: groups.map((group) => (isBytes ? found[group] : found[group] && encodeUtf8(found[group]))),
        offsets: withOffsets
          ? groups.map(startOf).map((index) => (index < 0 ? -1 : toByteOffset(index)))
          : [],
        end: toByteOffset(end),
      });
      position = end > found.index ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
    }
    return matches;
  }

  private locatingExpression(): RegExp {
    this.locating ??= new RegExp(this.expression, `${this.expression.flags}d`);
    return this.locating;
  }
}

/** Turns indexes into `text` into UTF-8 offsets, counting on from the last one asked for. */
function byteOffsets(text: string): (index: number) => number {
  let [known, offset] = [0, 0];
  return (index) => {
    const between = encodeUtf8(text.substring(known, index)).length;
    offset += index < known ? -between : between;
    known = index;
    return offset;
  };
}

function closingIndex(source: string, opener: string): number {
  const closer = CLOSERS.get(opener) ?? opener;
  for (let index = 1, depth = 1; index < source.length; index++) {
    if (source[index] === "\\") index++;
    else if (source[index] === closer && --depth === 0) return index;
    else if (source[index] === opener) depth++;
  }
  throw new MalformedPattern(`No ending delimiter '${closer}' found`);
}

export const compilePattern = remembered((delimited): Pattern => {
  charge(delimited.length * COMPILING_STEPS_PER_BYTE);
  const source = delimited.replace(/^[\t-\r ]+/, "");
  if (source === "") throw new MalformedPattern("Empty regular expression");
  if (/^[a-z\d\\\0]/i.test(source)) {
    throw new MalformedPattern("Delimiter must not be alphanumeric, backslash, or NUL");
  }
  const end = closingIndex(source, source.charAt(0));
  const modifiers = source.slice(end + 1);
  const unknown = /[^imsxnuADJSUX \r\n]/.exec(modifiers);
  if (unknown) throw new MalformedPattern(`Unknown modifier '${unknown[0]}'`);
  return new Pattern(source.slice(1, end), modifiers);
});

/** `subject` with each of its `matches` replaced. */
export function replaceMatches(subject: string, matches: Match[], replace: (match: Match) => string): string {
  let result = "";
  let position = 0;
  for (const match of matches) {
    const replacement = replace(match);
    charge(replacement.length);
    result += subject.slice(position, match.start) + replacement;
    position = match.end;
  }
  return result + subject.slice(position);
}

/** Fills in `$1`, `${1}` and `\1`. */
export function expandReplacement(template: string, { groups }: Match): string {
  charge(template.length >> 3);
  const filled = (text = ""): string => {
    charge(text.length >> 3);
    return text;
  };
  return template.replace(
    /\\([\\$])|[\\$](\d\d?)|\$\{(\d\d?)\}/g,
    (_all, escaped?: string, bare?: string, braced?: string) =>
      escaped ?? filled(groups[Number(bare ?? braced)]),
  );
}
