/** What `\begin` can begin. */
import { escapeHtml, formula } from "../markup.ts";
import { block, type Context, each, type Handler, lengthOf, PARAGRAPH } from "./context.ts";
import { Source, split } from "./source.ts";

const RULES = /^(?:\s*(?:\[[-\d.]+\s*\w\w\]|\\(?:hline|toprule|midrule|bottomrule)\b|\\cline\{[^}]*\}))*\s*/;

const wrapped =
  (tag: string, signature = ""): Handler =>
  (source, { html }) => {
    source.skip(signature);
    return block(tag, html(source.body()));
  };

const list =
  (tag: string): Handler =>
  (source, { html }) => {
    source.skip("o");
    const [, ...items] = split(source.body(), /\\item\b/).map((text) => new Source(text));
    const entries = items.map((item) => {
      const label = html(item.option() ?? "");
      const text = html(item.rest().trim());
      return tag === "dl"
        ? `<dt>${label}</dt><dd>${text}</dd>`
        : `<li>${label && `<b>${label}</b> `}${text}</li>`;
    });
    return block(tag, entries.join(""));
  };

const table =
  (signature: string): Handler =>
  (source, context) => {
    source.skip(signature);
    const rows = split(source.body(), /\\\\|\\tabularnewline\b/)
      .map((row) => row.replace(RULES, ""))
      .filter(Boolean)
      .map((row) => split(row, /&/).map((text) => cell(new Source(text), context)));
    return block("table", rows.map((cells) => `<tr>${cells.join("")}</tr>`).join(""));
  };

function cell(source: Source, { html }: Context): string {
  const isWide = source.take(/^\s*\\multicolumn\b/);
  const columns = isWide ? Number(source.argument()) : 1;
  if (isWide) source.skip("m");
  return `<td colspan="${columns}">${html(source.rest().trim())}</td>`;
}

const verbatim =
  (name: string, signature: string): Handler =>
  (source) => {
    source.skip(signature);
    return block("pre", escapeHtml(source.verbatimUpTo(`\\end{${name}}`).replace(/^ *\n/, "").trimEnd()));
  };

const OTHERS: Record<string, Handler> = {
  itemize: list("ul"),
  enumerate: list("ol"),
  description: list("dl"),
  center: wrapped("center"),
  wrapfigure: wrapped("figure", "omom"),
  verbatim: verbatim("verbatim", ""),
  lstlisting: verbatim("lstlisting", "o"),
  minted: verbatim("minted", "om"),
  displaymath: (source) => formula(source.body(), true),
  /** Polygon's: a title, two file names and two limits. */
  problem(source, { html }) {
    const title = html(source.argument());
    source.skip("mmmm");
    return block("h1", title) + html(source.body());
  },
  /** Polygon's samples. The page lists the problem's own. */
  example(source) {
    source.body();
    return PARAGRAPH;
  },
};

export const ENVIRONMENTS = new Map<string, Handler>([
  ...each("figure figure* table table*", wrapped("figure", "o")),
  ...each("quote quotation", wrapped("blockquote")),
  ...each("tabular longtable", table("om")),
  ...each("tabular* tabularx", table("mom")),
  ...each("minipage subfigure", (source, { html }) => {
    source.skip("o");
    return `<div data-width="${lengthOf(source.argument())}">${html(source.body())}</div>`;
  }),
  ...["Input", "Output", "Interaction"].flatMap((name) =>
    each(name, (source, { html }) => block("h2", name) + html(source.body())),
  ),
  ...Object.entries({ equation: "gather*", gather: "gather*", align: "align*", eqnarray: "align*" }).flatMap(
    ([name, shown]) =>
      each(`${name} ${name}*`, (source) => formula(`\\begin{${shown}}${source.body()}\\end{${shown}}`, true)),
  ),
  ...Object.entries(OTHERS),
]);
