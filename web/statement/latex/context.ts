import type { Source } from "./source.ts";

export interface Macro {
  parameters: number;
  /** For the first parameter, if that is optional. */
  fallback?: string;
  body: string;
}

/** What all parts of one statement share. */
export interface Context {
  html(latex: string): string;
  macros: Map<string, Macro>;
  footnotes: string[];
  /** Each label with the number of its figure. */
  labels: Map<string, number>;
  captions: number;
}

/** Reads the arguments of a command or an environment from `source`, and gives its HTML. */
export type Handler = (source: Source, context: Context) => string;

/** The browser ends a paragraph at the next block, so only their starts are written. */
export const PARAGRAPH = "<p>";

export function block(tag: string, html: string, attributes = ""): string {
  return `<${tag}${attributes}>${html}</${tag}>${PARAGRAPH}`;
}

/** The entries that give each of several names the same handler. */
export function each(names: string, handler: Handler): [string, Handler][] {
  return names.split(/\s+/).map((name) => [name, handler]);
}

/** A length in CSS, such as `30%` for `0.3\textwidth`. */
export function lengthOf(latex: string): string {
  const [, amount, unit] = /^\s*([\d.]*)\s*(cm|mm|in|pt|px|em|\\\w+width)?/.exec(latex) as RegExpExecArray;
  if (unit === undefined || unit.startsWith("\\")) return `${100 * Number(amount || 1)}%`;
  return `${amount}${unit}`;
}
