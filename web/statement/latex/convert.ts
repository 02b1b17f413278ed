/** LaTeX's text mode as HTML. Formulas are only marked, for Temml. A command that is not known is shown as written. */
import { withoutComments } from "../../../src/problems/statements/comments.ts";
import { escapeHtml, formula } from "../markup.ts";
import { COMMANDS } from "./commands.ts";
import { block, type Context, type Macro, PARAGRAPH } from "./context.ts";
import { ENVIRONMENTS } from "./environments.ts";
import { Source } from "./source.ts";
import { LIGATURES } from "./symbols.ts";

/** For all that macros expand to, since one may call itself. */
const EXPANDED_CHARACTERS = 200_000;
const EXPANSION_COST = 20;

const TOKEN =
  /^(?:\\(?<word>[a-zA-Z]+)\*?[ \t]*|\\(?<sign>[\s\S])|(?<gap>\n\s*\n)|\$\$?|---?|``?|''|<<|>>|[^\\{}$~\n`'<>-]+|[\s\S])/;

export function latexToHtml(latex: string): { html: string; macros: Record<string, string> } {
  const text = withoutComments(latex, "latex");
  const context: Context = { html, macros: new Map(), footnotes: [], labels: labelsIn(text), captions: 0 };
  let expanded = 0;

  function html(part: string): string {
    const source = new Source(part);
    let written = "";
    while (!source.isDone) written += next(source);
    return written;
  }

  function next(source: Source): string {
    const { 0: token, groups = {} } = source.take(TOKEN) as RegExpExecArray;
    const { word, sign, gap } = groups;
    if (word) return command(word, source) ?? unknown(token, source);
    if (sign) return command(sign, source) ?? escapeHtml(sign);
    if (gap) return PARAGRAPH;
    if (token === "{") return html(source.upTo(/\}/));
    if (token === "$") return formula(source.upTo(/\$/), false);
    if (token === "$$") return formula(source.upTo(/\$\$/), true);
    return Object.hasOwn(LIGATURES, token) ? (LIGATURES[token] as string) : escapeHtml(token);
  }

  function command(name: string, source: Source): string | undefined {
    const macro = context.macros.get(name);
    if (macro) return expand(macro, source);
    if (name !== "begin") return COMMANDS.get(name)?.(source, context);
    const environment = ENVIRONMENTS.get(source.argument());
    return environment ? environment(source, context) : html(source.body());
  }

  function unknown(token: string, source: Source): string {
    return escapeHtml(token) + (source.take(/^\{/) ? `{${html(source.upTo(/\}/))}}` : "");
  }

  function expand({ parameters, fallback, body }: Macro, source: Source): string {
    const values = Array.from({ length: Math.min(parameters, 9) }, (_, index) =>
      index === 0 && fallback !== undefined ? (source.option() ?? fallback) : source.argument(),
    );
    const expansion = body.replace(/#(\d)/g, (_match, number) => values[number - 1] ?? "");
    expanded += expansion.length + EXPANSION_COST;
    if (expanded > EXPANDED_CHARACTERS) throw new RangeError("A macro expands without end");
    // The space keeps a command at its end from joining the letters that follow.
    source.putBack(/\\[a-zA-Z]+$/.test(expansion) ? `${expansion} ` : expansion);
    return "";
  }

  const body = html(text);
  const notes = context.footnotes.map((note) => `<li>${note}</li>`).join("");
  return {
    html: PARAGRAPH + body + (notes && `<hr>${block("ol", notes)}`),
    macros: Object.fromEntries([...context.macros].map(([name, macro]) => [`\\${name}`, macro.body])),
  };
}

/** Figures are numbered only if the text refers to one. */
function labelsIn(text: string): Map<string, number> {
  const labels = new Map<string, number>();
  let captions = 0;
  for (const [, label] of text.includes("\\ref{") ? text.matchAll(/\\caption\b|\\label\{([^{}]*)\}/g) : []) {
    if (label === undefined) captions++;
    else labels.set(label, captions);
  }
  return labels;
}
