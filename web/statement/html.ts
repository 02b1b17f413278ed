/** An HTML statement has its formulas in the text, as for MathJax. Polygon writes three dollar signs for one. */
const FORMULA =
  /<(?<tag>pre|code)\b[\s\S]*?(?:<\/\k<tag>>|$)|<[a-z][^<>]*>|(?:\${6}|\$\$(?!\$)|\\\[)(?<display>(?:[^<$]|<(?![a-z/]))+?)(?:\${6}|\$\$|\\\])|(?:\${3}|\\\()(?<inline>(?:[^<$]|<(?![a-z/]))+?)(?:\${3}|\\\))/gi;

export function withMarkedFormulas(html: string): string {
  return html.replace(FORMULA, (whole, _tag, display?: string, inline?: string) => {
    const tex = display ?? inline;
    return tex ? `<span data-tex="${display ? "display" : "inline"}">${tex}</span>` : whole;
  });
}
