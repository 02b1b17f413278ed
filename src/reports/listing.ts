/** A student's source in HTML, with the lines marked on which it failed. */
import type { Row } from "../classes/class.ts";
import { excerpt } from "../grading/excerpt.ts";
import { type Markup, markup } from "./markup.ts";

const LISTING_LENGTH = 50_000;

export function listingsOf({ program, result, listings = [] }: Row): Markup[] {
  const errors = [result?.error, ...(result?.tests ?? []).map(({ error }) => error)];
  return listings.map(({ file, code }) => {
    const failing = new Set(
      errors.filter((error) => error && error.file === file).map((error) => error?.line),
    );
    const lines = excerpt(code.trimEnd(), LISTING_LENGTH)
      .split("\n")
      .map((line, index) =>
        failing.has(index + 1) ? markup`<mark>${line}</mark>` : markup`<span>${line}</span>`,
      );
    return markup`<h4>${file ?? program}</h4><pre class="listing">${lines}</pre>\n`;
  });
}
