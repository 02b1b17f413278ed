/** Phel's strings are bytes. What comes from or goes to the outside is text, and is converted here. */

const NOT_ASCII = /[^\0-\x7f]/;
const NOT_ASCII_RUNS = /[^\0-\x7f]+/g;
const WELL_FORMED =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|./gs;

/** A regular expression is slow to start, and must first be compiled in each new isolate. */
const LONGEST_SCANNED_BY_HAND = 64;

export function isAscii(bytes: string): boolean {
  if (bytes.length > LONGEST_SCANNED_BY_HAND) return !NOT_ASCII.test(bytes);
  for (let index = 0; index < bytes.length; index++) if (bytes.charCodeAt(index) > 0x7f) return false;
  return true;
}

/** The UTF-8 bytes of JavaScript text. */
export function encodeUtf8(text: string): string {
  if (isAscii(text)) return text;
  return text.replace(NOT_ASCII_RUNS, (run) => unescape(encodeURIComponent(run.toWellFormed())));
}

/** JavaScript text, with U+FFFD for each byte that is not UTF-8. */
export function decodeUtf8(bytes: string): string {
  if (isAscii(bytes)) return bytes;
  return bytes.replace(NOT_ASCII_RUNS, (run) =>
    run.replace(WELL_FORMED, (one) => (one.length === 1 ? "\ufffd" : decodeURIComponent(escape(one)))),
  );
}

/** The bytes of each code point. A byte that is not UTF-8 stands alone. The caller pays the steps. */
export function characters(bytes: string): string[] {
  return isAscii(bytes) ? bytes.split("") : (bytes.match(WELL_FORMED) as string[]);
}
