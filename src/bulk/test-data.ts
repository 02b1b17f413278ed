/**
 * Test data as bytes, named by their digest. A name always stands for the same bytes, so they can be shared between
 * gradings and problems, and a grading cannot meet another version of its tests.
 */
import { isUtf8 } from "node:buffer";
import { hash } from "node:crypto";
import { LRUCache } from "lru-cache";
import { MEBIBYTE } from "../../sandbox/limits.ts";
import { Refusal } from "../errors/refusal.ts";
import { type DataRef, isDataRef, type TestText } from "../schemas/test-data.ts";
import { asBuffer, BULK_BYTES, offload } from "./threads.ts";

/** A shorter text stays in its test, where it costs less than its name and a read. */
export const INLINE_LENGTH = 1_024;

const CACHE_BYTES = 64 * MEBIBYTE;

export type ReadData = (ref: DataRef) => Promise<Uint8Array>;

/** Reads test data when it is needed. All who want the same piece share one read and one copy. */
export class TestData {
  readonly #bytes: LRUCache<string, Uint8Array, DataRef>;
  readonly #texts: LRUCache<string, string, DataRef>;

  constructor(read: ReadData) {
    this.#bytes = cacheOf(read);
    this.#texts = cacheOf(async (ref) =>
      offload(ref.bytes, import.meta.url, decodeUtf8, await this.bytes(ref)),
    );
  }

  /** They are shared, so they must not be changed. */
  bytes(ref: DataRef): Promise<Uint8Array> {
    return this.#bytes.forceFetch(ref.sha256, { context: ref });
  }

  async bytesOf(text: TestText): Promise<Uint8Array> {
    return isDataRef(text) ? this.bytes(text) : Buffer.from(text);
  }

  async text(text: TestText): Promise<string> {
    return isDataRef(text) ? this.#texts.forceFetch(text.sha256, { context: text }) : text;
  }

  /** Starts to read a small piece that will soon be wanted. A large one could push out others that are in use. */
  readAhead(text: TestText | undefined): void {
    // A failure is met again by the read that needs the bytes.
    if (isDataRef(text) && text.bytes < BULK_BYTES) this.bytes(text).catch(() => {});
  }
}

/** For tests that must have all their text in them. */
export const NO_DATA = new TestData(async ({ sha256 }) => {
  throw new Refusal("invalid_request", `The test data ${sha256} cannot be used here. Send the text itself.`);
});

function cacheOf<Value extends string | Uint8Array>(read: (ref: DataRef) => Promise<Value>) {
  return new LRUCache<string, Value, DataRef>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ length }) => length + 1,
    fetchMethod: (_digest, _stale, { context }) => read(context),
    // A read that is pushed out before it ends must still reach those who wait for it.
    ignoreFetchAbort: true,
  });
}

export function refTo(bytes: Uint8Array): Promise<DataRef> {
  return offload(bytes.length, import.meta.url, nameBytes, bytes);
}

/** Nothing for a text that is better left in its test. UTF-8 cannot hold half a surrogate pair. */
export async function bytesToKeepApart(text: string): Promise<Uint8Array | undefined> {
  return text.length < INLINE_LENGTH ? undefined : offload(text.length, import.meta.url, encodeUtf8, text);
}

export function nameBytes(bytes: Uint8Array): DataRef {
  if (!isUtf8(bytes)) throw new Refusal("invalid_request", "Test data must be text in UTF-8.");
  return { sha256: hash("sha256", bytes), bytes: bytes.length };
}

export function encodeUtf8(text: string): Uint8Array | undefined {
  return text.isWellFormed() ? Buffer.from(text) : undefined;
}

export function decodeUtf8(bytes: Uint8Array): string {
  return asBuffer(bytes).toString();
}
