/** What the URL library needs for text beyond ASCII. Its own choices bring tables several times its size. */
import { lazily } from "../../../../../guest/lazily.ts";

export function toASCII(domain: string, options: object): string | null {
  const isPlain = /^[\w.-]*$/.test(domain) && !/xn--/i.test(domain);
  return isPlain
    ? domain.toLowerCase()
    : lazily(import("../international-domains.ts")).toASCII(domain, options);
}

/** Only a web page has an encoding other than UTF-8. */
export function percentEncodeAfterEncoding(_encoding: string, text: string, alsoEncoded: string): string {
  return Array.from(text.toWellFormed(), (character) => {
    if (character > "\x7f") return encodeURIComponent(character);
    const isKept = character >= " " && character <= "~" && !alsoEncoded.includes(character);
    return isKept ? character : `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  }).join("");
}
