/** What files and streams hold. It stays text for as long as it can, so that most programs never load `Buffer`. */
import { lazily } from "../../../../guest/lazily.ts";
import { type Stream, writeBytes, writeText } from "../../../../guest/output.ts";
import { run } from "../run.ts";
import { wrongType } from "./errors.ts";

export type Content = string | Uint8Array;
export type Encoding = BufferEncoding | null | undefined;

const codecs = () => lazily(import("./buffer.ts"));

function isUtf8(encoding: Encoding): boolean {
  return encoding === "utf8" || encoding === "utf-8";
}

export function bytesOf(content: Content): Uint8Array {
  return typeof content === "string" ? codecs().encodeUtf8(content) : content;
}

/** As a program reads it: a `Buffer`, unless it named an encoding. */
export function decoded(content: Content, encoding: Encoding): string | Buffer {
  if (
    typeof content === "string" &&
    (isUtf8(encoding) || (encoding === "ascii" && !/[^\0-\x7f]/.test(content)))
  ) {
    return content;
  }
  const buffer = codecs().asBuffer(typeof content === "string" ? bytesOf(content) : new Uint8Array(content));
  return encoding ? buffer.toString(encoding) : buffer;
}

/** As a program writes it. */
export function contentOf(data: unknown, encoding?: unknown): Content {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (typeof data !== "string") {
    throw wrongType("chunk", "of type string or an instance of Buffer, TypedArray, or DataView", data);
  }
  const isText = typeof encoding !== "string" || isUtf8(encoding as Encoding);
  return isText ? data : codecs().Buffer.from(data, encoding as BufferEncoding);
}

export function print(stream: Stream, content: Content): void {
  // The template makes sure of a string, whatever the program has done to the builtins on the way.
  if (typeof content === "string") writeText(stream, content);
  else writeBytes(stream, `${codecs().unitsToString(content)}`);
}

/** Reads content from start to end. */
export class Reader {
  readonly #open: () => Content;
  #content: Content | undefined;
  #position = 0;

  constructor(open: () => Content) {
    this.#open = open;
  }

  takeRest(): Content {
    const content = this.#content ?? this.#open();
    this.#content = "";
    return typeof content === "string" ? content : content.subarray(this.#position);
  }

  /** Up to `length` bytes. Reading at a given position does not move on. */
  take(length: number, position?: number): Uint8Array {
    this.#content = bytesOf(this.#content ?? this.#open());
    const start = position ?? this.#position;
    const bytes = this.#content.subarray(start, start + length);
    if (position === undefined) this.#position += bytes.length;
    return bytes;
  }
}

/** Shared by `process` and `fs`, so that what one has read the other does not read again. */
export const standardInput = new Reader(() => run.job.stdin);
