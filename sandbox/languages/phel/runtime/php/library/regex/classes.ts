/** PCRE's named sets of characters, as classes of a JavaScript pattern with the `v` flag. */

type ByMode = readonly [bytes: string, unicode?: string];

const DIGIT: ByMode = ["0-9", "\\p{Nd}"];
const WORD: ByMode = ["\\w", "\\p{L}\\p{N}_"];
const SPACE: ByMode = ["\\t-\\r ", "\\t-\\r\\x85\\u180e\\p{Z}"];

const SHORTHANDS = new Map<string, ByMode>([
  ["d", DIGIT],
  ["w", WORD],
  ["s", SPACE],
  ["h", ["\\t \\xa0", "\\t\\u180e\\p{Zs}"]],
  ["v", ["\\n-\\r\\x85\\u2028\\u2029"]],
]);

const POSIX = new Map<string, ByMode>([
  ["alnum", ["A-Za-z0-9", "\\p{L}\\p{N}"]],
  ["alpha", ["A-Za-z", "\\p{L}"]],
  ["ascii", ["\\x00-\\x7f"]],
  ["blank", ["\\t ", "\\t\\p{Zs}"]],
  ["cntrl", ["\\x00-\\x1f\\x7f", "\\p{Cc}"]],
  ["digit", DIGIT],
  ["graph", ["\\x21-\\x7e", "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}"]],
  ["lower", ["a-z", "\\p{Ll}"]],
  ["print", ["\\x20-\\x7e", "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}"]],
  ["punct", ["\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e", "\\p{P}[\\p{S}&&\\p{ASCII}]"]],
  ["space", SPACE],
  ["upper", ["A-Z", "\\p{Lu}"]],
  ["word", WORD],
  ["xdigit", ["0-9A-Fa-f"]],
]);

function toClass(set: ByMode | undefined, negated: boolean, unicode: boolean): string | undefined {
  return set && `[${negated ? "^" : ""}${(unicode && set[1]) || set[0]}]`;
}

/** The class for the letter of `\d`, `\W` and their like. */
export function shorthandClass(letter: string, unicode: boolean): string | undefined {
  return toClass(SHORTHANDS.get(letter.toLowerCase()), letter < "a", unicode);
}

export function posixClass(name: string, negated: boolean, unicode: boolean): string | undefined {
  return toClass(POSIX.get(name), negated, unicode);
}

/** The class for `\p{name}`: a general category, or else a script. */
export function propertyClass(name: string, negated: boolean): string {
  const isCategory = name.length <= 2 || name === "Any";
  return `\\${negated ? "P" : "p"}{${isCategory ? name.replace("L&", "LC") : `scx=${name}`}}`;
}

export function wordBoundary(negated: boolean, unicode: boolean): string {
  if (!unicode) return negated ? "\\B" : "\\b";
  const word = toClass(WORD, false, true);
  const [afterWord, afterOther] = negated ? ["=", "!"] : ["!", "="];
  return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
}
