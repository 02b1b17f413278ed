import { tex } from "@mdit/plugin-tex";
import MarkdownIt, { type PluginSimple } from "markdown-it";
import footnote from "markdown-it-footnote";
import { formula } from "./markup.ts";

/** Kattis's marks for where samples go. The page lists them all after the statement. */
const SAMPLE_MARK = /\{\{(?:nextsample|remainingsamples)\}\}/g;

const markdown = new MarkdownIt({ html: true, linkify: true })
  // Its types describe the CommonJS build of markdown-it.
  .use(footnote as unknown as PluginSimple)
  .use(tex, { delimiters: "all", mathFence: true, render: formula });
// Otherwise a file name such as main.py would become a link.
markdown.linkify.set({ fuzzyLink: false });
// A table's columns are aligned by a style attribute, which the page's policy forbids.
markdown.core.ruler.push("align", ({ tokens }) => {
  for (const token of tokens) {
    const side = /^text-align:(\w+)$/.exec(token.attrGet("style") ?? "")?.[1];
    if (side) token.attrs = [["align", side]];
  }
});

export function markdownToHtml(text: string): string {
  return markdown.render(text.replace(SAMPLE_MARK, ""));
}
