/** For the REPL, which asks before any of the text has gone into an isolate. */

const TOKEN = /"(?:\\.|[^"\\])*(?:(")|\\?$)|#\||\|#|#[{_]|[#;].*?(?=\n|$)|[()[\]{}]/gs;
const COMMENT_MARK = /#\||\|#/g;

/** Whether a bracket, a string or a block comment is still open. */
export function isUnfinished(entry: string): boolean {
  let brackets = 0;
  let comments = 0;
  for (let index = 0; ; ) {
    const pattern = comments > 0 ? COMMENT_MARK : TOKEN;
    pattern.lastIndex = index;
    const [token, closingQuote] = pattern.exec(entry) ?? [];
    if (token === undefined) return brackets > 0 || comments > 0;
    if (token.startsWith('"') && !closingQuote) return true;
    index = pattern.lastIndex;
    if (token === "#|") comments++;
    else if (token === "|#" && comments > 0) comments--;
    else if (/^#?[([{]$/.test(token)) brackets++;
    // A bracket that closes nothing is an error that more lines cannot mend.
    else if (/^[)\]}]$/.test(token) && --brackets < 0) return false;
  }
}
