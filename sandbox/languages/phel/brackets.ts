/** What can be told from the brackets of a text, without reading its forms. */

/** Marks that newer Phel reads as syntax, and 0.29.0 as the start of a comment. */
export const NEWER_MARK =
  /#[("]|#\?@?\(|##(?:-?Inf|NaN)\b|#'(?=\S)|#php(?=\s*[[{])|#(?:inst|uuid|regex)(?=\s*")/y;

const TOKEN = /\\[()[\]{}";#]|"[^"\\]*(?:\\.[^"\\]*)*(?:(")|\\?$)|#\||\|#|#[{_]|[#;][^\n]*|[()[\]{}]/gs;
const COMMENT_MARK = /#\||\|#/g;
const AUTOMATIC_NAME = /(?<=[\w?!*-])#(?=[\s()[\]{}])/y;

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

function balanceOf(text: string, isNewer: boolean): "closed" | "open" | "broken" {
  let brackets = 0;
  let comments = 0;
  for (let index = 0; ; ) {
    const pattern = comments > 0 ? COMMENT_MARK : TOKEN;
    pattern.lastIndex = index;
    const [token, closingQuote] = pattern.exec(text) ?? [];
    if (token === undefined) return brackets > 0 || comments > 0 ? "open" : "closed";
    if (token.startsWith('"') && !closingQuote) return "open";
    index = pattern.lastIndex;
    const start = index - token.length;
    if (isNewer && (matchesAt(NEWER_MARK, text, start) || matchesAt(AUTOMATIC_NAME, text, start)))
      index = start + (token.startsWith("##") ? 2 : 1);
    else if (token === "#|") comments++;
    else if (token === "|#" && comments > 0) comments--;
    else if (/^#?[([{]$/.test(token)) brackets++;
    else if (/^[)\]}]$/.test(token) && --brackets < 0) return "broken";
  }
}

/** Such a text is no program in 0.29.0, so reading it as newer Phel changes the meaning of none. */
export function balancesOnlyAsNewer(text: string): boolean {
  return balanceOf(text, false) !== "closed" && balanceOf(text, true) === "closed";
}

/** For the REPL: whether more lines could close a bracket, a string or a block comment. */
export function isUnfinished(entry: string): boolean {
  return balanceOf(entry, false) === "open" && balanceOf(entry, true) !== "closed";
}
