/** The text commands of Kattis's and Polygon's statements. */
import { escapeHtml, formula } from "../markup.ts";
import { block, each, type Handler, lengthOf, PARAGRAPH } from "./context.ts";
import { ACCENTS, SYMBOLS } from "./symbols.ts";

/** Polygon's sections, with their headings. */
const SECTIONS = {
  InputFile: "Input",
  OutputFile: "Output",
  Interaction: "Interaction",
  Scoring: "Scoring",
  Note: "Note",
  Notes: "Notes",
  Explanation: "Explanation",
};

const ignored =
  (signature: string): Handler =>
  (source) => {
    source.skip(signature);
    return "";
  };

const styled =
  (tag: string): Handler =>
  (source, { html }) =>
    `<${tag}>${html(source.argument())}</${tag}>`;

/** As `\bf`, which holds to the end of its group. */
const switched =
  (tag: string): Handler =>
  (source, { html }) =>
    `<${tag}>${html(source.rest())}</${tag}>`;

const heading =
  (tag: string): Handler =>
  (source, { html }) => {
    source.skip("o");
    const title = html(source.argument());
    return title && block(tag, title);
  };

/** Typewriter text is what a program reads or prints, so `--` and `<<` must stay as they are. */
const literally = (latex: string): string => latex.replace(/(?<!\\)([-<>'])(?=\1)/g, "$1{}");

const addressIn = (latex: string): string => escapeHtml(latex.replace(/\\([#%&_~$])/g, "$1"));

function image(name: string, width?: string): string {
  return `<img src="${escapeHtml(name)}" alt=""${width ? ` data-width="${width}"` : ""}>`;
}

const define: Handler = (source, { macros }) => {
  const name = source.argument().trim().slice(1);
  const parameters = Number(source.option() ?? source.take(/^(?:#(\d))+/)?.[1] ?? 0);
  macros.set(name, { parameters, fallback: source.option(), body: source.argument() });
  return "";
};

const verbatim: Handler = (source) => {
  const mark = source.take(/^./)?.[0] ?? "";
  return `<code>${escapeHtml(source.verbatimUpTo(mark === "{" ? "}" : mark))}</code>`;
};

const OTHERS: Record<string, Handler> = {
  "\\": (source) => {
    source.take(/^\*?(?:\[[-\d.]+\s*\w\w\])?/);
    return "<br>";
  },
  "(": (source) => formula(source.verbatimUpTo("\\)"), false),
  "[": (source) => formula(source.verbatimUpTo("\\]"), true),
  ensuremath: (source) => formula(source.argument(), false),
  par: () => PARAGRAPH,
  url(source) {
    const address = addressIn(source.argument());
    return `<a href="${address}">${address}</a>`;
  },
  href: (source, { html }) => `<a href="${addressIn(source.argument())}">${html(source.argument())}</a>`,
  footnote: (source, { html, footnotes }) => `<sup>${footnotes.push(html(source.argument()))}</sup>`,
  epigraph: (source, { html }) =>
    block("blockquote", `<p>${html(source.argument())}<p>— ${html(source.argument())}`),
  includegraphics(source) {
    const width = /\bwidth\s*=([^,]*)/.exec(source.option() ?? "")?.[1];
    return image(source.argument(), width && lengthOf(width));
  },
  illustration(source, { html }) {
    const width = lengthOf(source.argument());
    const content = `${image(source.argument(), "100%")}<figcaption>${html(source.argument())}</figcaption>`;
    return block("figure", content, ` align="right" data-width="${width}"`);
  },
  minipage(source, { html }) {
    source.skip("o");
    return `<div data-width="${lengthOf(source.argument())}">${html(source.verbatimUpTo("\\endminipage"))}</div>`;
  },
  caption(source, context) {
    source.skip("o");
    const number = context.labels.size > 0 ? `<b>${++context.captions}.</b> ` : "";
    return `<figcaption>${number}${context.html(source.argument())}</figcaption>`;
  },
  ref: (source, { labels }) => String(labels.get(source.argument()) ?? "?"),
};

export const COMMANDS = new Map<string, Handler>([
  ...Object.entries(SYMBOLS).flatMap(([name, text]) => each(name, () => escapeHtml(text))),
  ...Object.entries(ACCENTS).flatMap(([name, mark]) =>
    each(name, (source, { html }) => {
      const letter = html(source.argument());
      return letter ? `${letter}${mark}`.normalize() : escapeHtml(name);
    }),
  ),
  ...Object.entries(SECTIONS).flatMap(([name, title]) => each(name, () => block("h2", title))),
  ...each("problemname", heading("h1")),
  ...each("section", heading("h2")),
  ...each("subsection", heading("h3")),
  ...each("subsubsection paragraph", heading("h4")),
  ...each("textbf", styled("b")),
  ...each("textit textsl emph", styled("i")),
  ...each("underline uline", styled("u")),
  ...each("sout", styled("s")),
  ...each("textsuperscript", styled("sup")),
  ...each("textsubscript", styled("sub")),
  ...each("text textrm textsf textsc textup textnormal mbox hbox fbox", styled("span")),
  ...each("centerline", styled("center")),
  ...each("texttt t", (source, { html }) => `<code>${html(literally(source.argument()))}</code>`),
  ...each("tt ttfamily", (source, { html }) => `<code>${html(literally(source.rest()))}</code>`),
  ...each("bf bfseries", switched("b")),
  ...each("it itshape em sl", switched("i")),
  ...each("verb lstinline", verbatim),
  ...each("newline linebreak", () => "<br>"),
  ...each("newcommand renewcommand providecommand def", define),
  ...each(
    `noindent indent centering raggedright raggedleft newpage clearpage pagebreak smallskip medskip bigskip vfill
    tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge rm sf sc normalfont protect relax
    maketitle hline toprule midrule bottomrule nextsample remainingsamples Example Examples`,
    ignored(""),
  ),
  ...each("label vspace hspace cline color textcolor phantom pagestyle plainproblemname", ignored("m")),
  ...each("documentclass usepackage parbox", ignored("om")),
  ...each("setlength setcounter resizebox", ignored("mm")),
  ...each("multirow", ignored("omm")),
  ...Object.entries(OTHERS),
]);
