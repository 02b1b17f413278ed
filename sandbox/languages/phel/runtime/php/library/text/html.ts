/** Escapes what is special in HTML, under the `ENT_` flags. */
import { isUtf8, scrubbed } from "./utf8.ts";

const [SINGLE_QUOTES, DOUBLE_QUOTES, SUBSTITUTE] = [1, 2, 8];
export const HTML5 = 48;
export const DEFAULT_FLAGS = SINGLE_QUOTES | DOUBLE_QUOTES | SUBSTITUTE;
export const SPECIAL: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#039;",
};

export const isLeftAlone = (character: string, flags: number): boolean =>
  (character === '"' && !(flags & DOUBLE_QUOTES)) || (character === "'" && !(flags & SINGLE_QUOTES));

export function escapeHtml(bytes: string, flags = DEFAULT_FLAGS, escapesEntities = true): string {
  if (!isUtf8(bytes)) return flags & SUBSTITUTE ? escapeHtml(scrubbed(bytes), flags, escapesEntities) : "";
  return bytes.replace(escapesEntities ? /[&<>"']/g : /&(?!#?\w+;)|[<>"']/g, (character) => {
    if (isLeftAlone(character, flags)) return character;
    return character === "'" && flags & HTML5 ? "&apos;" : (SPECIAL[character] as string);
  });
}
