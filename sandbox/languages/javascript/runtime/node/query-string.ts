/** `querystring`. Its ports to the browser differ from Node on malformed escapes, or lack its separators. */
import { lazily } from "../../../../guest/lazily.ts";

type Query = Record<string, string | string[]>;

const DEFAULT_MOST_KEYS = 1_000;

function unescapeText(text: string): string {
  return `${text}`.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    lazily(import("./buffer.ts")).Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
}

function parse(
  text: unknown,
  separator?: string,
  equals?: string,
  { maxKeys = DEFAULT_MOST_KEYS } = {},
): Query {
  const query: Query = Object.create(null);
  if (typeof text !== "string") return query;
  for (const pair of text.split(separator || "&", maxKeys > 0 ? maxKeys : undefined)) {
    if (pair === "") continue;
    const [first = "", ...rest] = pair.split(equals || "=");
    const [key, value] = [first, rest.join(equals || "=")].map((part) =>
      unescapeText(part.replaceAll("+", " ")),
    ) as [string, string];
    const known = query[key];
    if (Array.isArray(known)) known.push(value);
    else query[key] = known === undefined ? value : [known, value];
  }
  return query;
}

function stringify(query: object | undefined, separator?: string, equals?: string): string {
  const textOf = (value: unknown): string =>
    Number.isFinite(value) || /^(?:string|boolean|bigint)$/.test(typeof value)
      ? encodeURIComponent(`${value}`)
      : "";
  return Object.entries(query ?? {})
    .flatMap(([key, values]) => [values].flat().map((value) => textOf(key) + (equals || "=") + textOf(value)))
    .join(separator || "&");
}

export const queryString = {
  parse,
  decode: parse,
  stringify,
  encode: stringify,
  escape: encodeURIComponent,
  unescape: unescapeText,
};
