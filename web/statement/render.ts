/** From a stored statement to elements that are safe to show. */
import temml from "temml";
import type { Files } from "../../sandbox/files.ts";
import { findImage, imageTypeOf } from "../../src/problems/statements/image-names.ts";
import type { Statement } from "../../src/schemas/problem.ts";
import { toBase64 } from "../base64.ts";
import { withMarkedFormulas } from "./html.ts";
import { latexToHtml } from "./latex/convert.ts";
import { markdownToHtml } from "./markdown.ts";
import { escapeHtml } from "./markup.ts";
import { sanitise } from "./sanitise.ts";

export function renderStatement(statement: Statement): DocumentFragment {
  const { html, macros = {} } = convert(statement);
  const inert = sanitise(html);
  for (const image of inert.querySelectorAll("img")) embed(image, statement.files ?? {});
  for (const paragraph of inert.querySelectorAll("p")) if (!paragraph.innerHTML.trim()) paragraph.remove();

  const fragment = document.adoptNode(inert);
  // Through the style object, since the page's policy forbids style attributes.
  for (const element of fragment.querySelectorAll<HTMLElement>("[data-width]"))
    element.style.width = element.dataset.width as string;
  for (const holder of fragment.querySelectorAll<HTMLElement>("[data-tex]")) typeset(holder, macros);
  return fragment;
}

function typeset(holder: HTMLElement, macros: Record<string, string>): void {
  const tex = holder.textContent;
  const displayMode = holder.dataset.tex === "display";
  try {
    temml.render(tex, holder, { macros, displayMode, wrap: "tex", throwOnError: true });
    if (!displayMode) keepPunctuation(holder);
  } catch {
    holder.replaceChildren(Object.assign(document.createElement("code"), { textContent: tex }));
    holder.removeAttribute("data-tex");
  }
}

/** A browser would break the line between a formula and the bracket or comma beside it. */
function keepPunctuation(holder: HTMLElement): void {
  const { previousSibling: before, nextSibling: after } = holder;
  if (before instanceof Text && before.data.endsWith("("))
    holder.prepend(before.splitText(before.length - 1));
  const marks = after instanceof Text && /^[),.:;]+/.exec(after.data)?.[0];
  if (!marks) return;
  after.deleteData(0, marks.length);
  holder.append(marks);
}

function convert({ format, text }: Statement): { html: string; macros?: Record<string, string> } {
  try {
    if (format === "markdown") return { html: markdownToHtml(text) };
    if (format === "latex") return latexToHtml(text);
    if (format === "html") return { html: withMarkedFormulas(text) };
  } catch {
    // It nests or expands without end. Its source is still better than nothing.
  }
  return { html: `<pre>${escapeHtml(text)}</pre>` };
}

/** As a data URL, which needs no key, and in which an SVG can run no script and fetch nothing. */
function embed(image: HTMLImageElement, files: Files): void {
  const reference = image.getAttribute("src") ?? "";
  if (reference.startsWith("data:image/")) return;
  const name = findImage(reference, Object.keys(files));
  const content = name === undefined ? undefined : files[name];
  if (name === undefined || content === undefined) {
    image.replaceWith(`[Missing image: ${image.alt || reference}]`);
    return;
  }
  const base64 =
    typeof content === "string"
      ? toBase64(new TextEncoder().encode(content))
      : content.base64.replaceAll("-", "+").replaceAll("_", "/");
  image.src = `data:${imageTypeOf(name)};base64,${base64}`;
}
