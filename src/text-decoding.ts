/** The one place where bytes that a person saved become text. */
import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import iconv from "iconv-lite";

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const SAMPLE_BYTES = 512;

/** Trusts a byte-order mark, which it drops, then a declared charset. What is not UTF-8 or UTF-16 is Windows-1252. */
export function decodeText(bytes: Buffer, declared?: string): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  // Many clients declare UTF-8 whatever they send.
  const trusted =
    declared && !/^utf-?8$/i.test(declared) && iconv.encodingExists(declared) ? declared : undefined;
  const encoding = marked ?? trusted ?? unmarkedUtf16(bytes);
  if (encoding) return iconv.decode(bytes, encoding);
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, "windows-1252");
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
