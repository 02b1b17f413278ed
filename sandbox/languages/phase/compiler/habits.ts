/** Text that is not Phase, but that people bring from other languages, and what to tell them. */

import type { CompileError } from "../../../source.ts";
import { asPrefix } from "../infix.ts";
import { quoted, syntaxError } from "./refuse.ts";
import type { Position } from "./syntax.ts";

const HABITS: [pattern: RegExp, cause: string, hint: string][] = [
  [/^,/, "Phase has no commas.", "Separate items with spaces: [1 2 3]."],
  [/^["`]/, "Strings go in single quotes, not double quotes or backticks.", "Write 'hello'."],
  [
    /^[‘’“”]/,
    "This is a curly quote, which word processors put in.",
    "Type a straight single quote: 'hello'.",
  ],
  [/^[{}]/, "Phase has no curly braces.", "End a header with a colon and indent the lines under it."],
  [
    /^-?\d*\.\d|^-?\d+\./,
    "Phase has whole numbers only, with no decimal point.",
    "Count in a smaller unit: 150 cents for 1.5.",
  ],
  [/^={2,3}/, "Phase has no == operator.", "Compare with eq: if (eq x 1):"],
  [/^!=/, "Phase has no != operator.", "Compare with not_eq: if (not_eq x 1):"],
  [/^=/, "Phase does not assign with =.", "Use let, with no equals sign: let x 1."],
  [/^(?:[-+*/]=|\+\+|--)/, "Phase has no += or ++.", "Write inc x, or let x (+ x 2)."],
  [
    /^[<>]/,
    "Phase has no < or >.",
    "Compare through min or max: (eq a (min [a b])) holds when a is at most b.",
  ],
  [/^%/, "Phase has no % operator.", "The remainder is (mod a b)."],
  [/^(?:\*\*|\^)/, "Phase has no power operator.", "Write (pow a b)."],
  [
    /^(?:\/\/|\/\*|;)/,
    "Phase has no such comment mark or separator.",
    "Start a comment with #, and give each statement a line.",
  ],
  [/^(?:&&|\|\||!)/, "Phase spells out its logic.", "Write (and a b), (or a b) or (not a)."],
  [/^-[\p{L}_]/u, "A minus sign cannot go on a name.", "Write (- 0 x) for minus x."],
];

export function unknownText(at: Position, text: string): CompileError {
  const habit = HABITS.find(([pattern]) => pattern.test(text));
  if (habit) return syntaxError(at, habit[1], habit[2]);
  if (/^[-+*/]./.test(text))
    return syntaxError(at, "An operator needs a space after it.", `Write (${text[0]} 1 2).`);
  if (/^\d+[-+*/]/.test(text))
    return syntaxError(at, "The operator comes first in Phase.", `Write ${asPrefix(text)}.`);
  return syntaxError(
    at,
    `${quoted(text)} is neither a number nor a name.`,
    "A name starts with a letter or _.",
  );
}

export function noElse(at: Position, word: string): CompileError {
  return syntaxError(
    at,
    `Phase has no ${word}.`,
    "Use a second if with the opposite condition: if (not (eq x 1)):",
  );
}
