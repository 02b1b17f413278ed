/** Students can read a statement's source through the API, and authors keep notes and answers in its comments. */
import type { Statement } from "../../schemas/problem.ts";

/** Each matches a comment, or in the group `kept` a stretch in which a comment's marks are ordinary text. */
const PATTERNS: Partial<Record<Statement["format"], RegExp>> = {
  latex:
    /(?<kept>\\begin\{(?<name>verbatim|lstlisting|minted)\}[\s\S]*?(?:\\end\{\k<name>\}|$)|\\(?:verb\*?|lstinline)(?<mark>[^a-z{[]).*?\k<mark>|\\(?:url|href)\{[^{}]*\}|\\[^a-z])|\\begin\{comment\}[\s\S]*?(?:\\end\{comment\}|$)|%.*(?:\n(?![ \t]*\n)[ \t]*)?/g,
  markdown: /(?<kept>(?<fence>```|~~~)[\s\S]*?(?:\k<fence>|$)|`[^`\n]+`)|<!--[\s\S]*?(?:-->|$)/g,
  html: /<!--[\s\S]*?(?:-->|$)/g,
};

export function withoutComments(text: string, format: Statement["format"]): string {
  const pattern = PATTERNS[format];
  return pattern ? text.replace(pattern, (...match) => match.at(-1).kept ?? "") : text;
}
