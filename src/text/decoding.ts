/** The one place where bytes that a person saved become text. */
import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import iconv from "iconv-lite";
import type { FileContent } from "../../sandbox/files.ts";

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const SAMPLE_BYTES = 512;
const REPLACEMENT = "\uFFFD";

export interface Decoded {
  text: string;
  /** Why the text may not be what its writer meant. It continues a sentence that names the file. */
  doubt?: string;
}

/** Trusts a byte-order mark, which it drops, then a declared charset, and then what the bytes look like. */
export function decode(bytes: Buffer, declared?: string): Decoded {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  if (marked === "utf-8") return asUtf8(bytes.subarray(3));
  if (marked) return { text: iconv.decode(bytes, marked) };
  // Many clients declare UTF-8 or ASCII whatever they send.
  if (declared && !/^(?:utf-?8|(?:us-)?ascii)$/i.test(declared)) {
    const text = inCharset(bytes, declared);
    if (text !== undefined)
      return { text, ...(text.includes(REPLACEMENT) && { doubt: lostBytes(declared) }) };
  }
  const wide = unmarkedUtf16(bytes);
  if (wide) return { text: iconv.decode(bytes, wide) };
  if (isUtf8(bytes) || isMostlyUtf8(bytes)) return asUtf8(bytes);
  return {
    text: iconv.decode(bytes, "windows-1252"),
    doubt: "is not in UTF-8, so it was read as Western European (Windows-1252)",
  };
}

export function decodeText(bytes: Buffer, declared?: string): string {
  return decode(bytes, declared).text;
}

/** Whether a string can stand for the bytes exactly. Text in another encoding cannot, and a NUL marks a binary file. */
export function isPlainText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}

/** As `decode` gives it, without the cost of decoding what is plainly UTF-8. */
export function doubtAbout(bytes: Buffer): string | undefined {
  return isUtf8(bytes) ? undefined : decode(bytes).doubt;
}

/** A file for a program to read. Text is decoded as any other, and what has control characters stays as it is. */
export function fileContentOf(bytes: Buffer): FileContent {
  const text = decodeText(bytes);
  // A few binary numbers can pass for UTF-16, but not for lines of it.
  const isBinary = /[^\P{Cc}\t-\r]/u.test(text) || (bytes.includes(0) && !text.includes("\n"));
  return isBinary ? { base64: bytes.toString("base64") } : text;
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readFile(path));
}

/** Code and test data are mostly ASCII, so in UTF-16 every second byte is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  const zeroShare = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length / (sample.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (odd > 0.5 && even < 0.1) return "utf-16le";
  return even > 0.5 && odd < 0.1 ? "utf-16be" : undefined;
}

function lostBytes(charset: string): string {
  return `has bytes that are not valid ${charset}, which were read as U+FFFD`;
}

function asUtf8(bytes: Buffer): Decoded {
  return { text: bytes.toString(), ...(!isUtf8(bytes) && { doubt: lostBytes("UTF-8") }) };
}

/** Text in a code page seldom holds a valid UTF-8 sequence by chance, so a few of those outweigh a stray byte. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString();
  let balance = 0;
  for (let index = 0; index < text.length; index++)
    if (text.charCodeAt(index) > 0x7f) balance += text[index] === REPLACEMENT ? -1 : 1;
  return balance >= 0;
}

/** Nothing for a name that is not a charset's. */
function inCharset(bytes: Buffer, charset: string): string | undefined {
  if (/^(?:base64|hex)$/i.test(charset)) return undefined;
  if (iconv.encodingExists(charset)) return iconv.decode(bytes, charset);
  try {
    // It knows the web's names and ISO-2022-JP.
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return undefined;
  }
}
