/** Reads LaTeX from the left. What is left open, such as a brace, runs to the end of the text. */

/** The tokens that open or close a level, or that hide such a token. */
const STRUCTURE = String.raw`\\verb(?<mark>[^a-zA-Z]).*?\k<mark>|[{}]|\\(?:begin|end)\b|\\[\s\S]`;
const LEVELS = new Map(Object.entries({ "{": 1, "\\begin": 1, "}": -1, "\\end": -1 }));

/** The first match of `wanted` that is outside all braces and environments. */
function findOutside(text: string, wanted: RegExp): RegExpExecArray | undefined {
  const tokens = new RegExp(`(?<wanted>${wanted.source})|${STRUCTURE}`, "g");
  let depth = 0;
  for (const token of text.matchAll(tokens)) {
    if (token.groups?.wanted !== undefined && depth <= 0) return token;
    depth += LEVELS.get(token[0]) ?? 0;
  }
  return undefined;
}

export function split(text: string, separator: RegExp): string[] {
  const source = new Source(text);
  const parts = [source.upTo(separator)];
  while (!source.isDone) parts.push(source.upTo(separator));
  return parts;
}

export class Source {
  #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get isDone(): boolean {
    return this.#text === "";
  }

  /** Takes a match of a pattern that starts with `^`. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    const match = pattern.exec(this.#text) ?? undefined;
    if (match) this.#text = this.#text.slice(match[0].length);
    return match;
  }

  putBack(text: string): void {
    this.#text = text + this.#text;
  }

  rest(): string {
    return this.#cut(undefined);
  }

  /** The text before `end`, skipping what is nested. `end` is taken too. */
  upTo(end: RegExp): string {
    return this.#cut(findOutside(this.#text, end));
  }

  /** Likewise, where braces and commands mean nothing. */
  verbatimUpTo(end: string): string {
    const index = this.#text.indexOf(end);
    return this.#cut(index < 0 ? undefined : { index, 0: end });
  }

  /** What is in the next braces, or else the next command or character. */
  argument(): string {
    if (this.take(/^\s*\{/)) return this.upTo(/\}/);
    return this.take(/^\s*(\\[a-zA-Z]+|\\?[\s\S])/u)?.[1] ?? "";
  }

  option(): string | undefined {
    return this.take(/^[ \t]*\[/) && this.upTo(/\]/);
  }

  /** Passes over arguments that do not matter here: `o` for an option, `m` for a mandatory one. */
  skip(signature: string): void {
    for (const kind of signature) kind === "o" ? this.option() : this.argument();
  }

  /** The rest of the environment that has just begun. */
  body(): string {
    const text = this.upTo(/\\end\b/);
    this.argument();
    return text;
  }

  #cut(end: { index: number; 0?: string } | undefined): string {
    const taken = this.#text.slice(0, end?.index);
    this.#text = this.#text.slice(taken.length + (end?.[0]?.length ?? 0));
    return taken;
  }
}
