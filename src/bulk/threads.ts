/** Moves work on megabytes off the event loop. Small work stays inline, where it costs less than the trip. */
import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Piscina } from "piscina";
import { MEBIBYTE } from "../../sandbox/limits.ts";
import { Refusal } from "../errors/refusal.ts";
import type { Answer, Errand } from "./thread.ts";

/** Work on fewer bytes than this takes a few milliseconds at most. */
export const BULK_BYTES = 256 * 1024;

const COPIED_AT_ONCE = 2 * MEBIBYTE;
/** An idle thread never collects its garbage, so it is ended. */
const IDLE_MS = 20_000;

let pool: Promise<Piscina<Errand, Answer>> | undefined;
/** Copies that only a thread will read, so they can be handed over as they are. */
const spare = new WeakSet<Uint8Array>();

/**
 * Loads the pool, which otherwise happens on first use and holds up the event loop then. Threads start when they are
 * needed and do not keep the process alive, so the pool needs no closing.
 */
export function openThreadPool(): Promise<Piscina<Errand, Answer>> {
  pool ??= startPool();
  return pool;
}

async function startPool(): Promise<Piscina<Errand, Answer>> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    filename: new URL(`thread${extname(import.meta.url)}`, import.meta.url).href,
    minThreads: 0,
    // Two at least, so that one caller's huge body does not hold up every comparison.
    maxThreads: Math.max(2, Math.ceil(availableParallelism() / 2)),
    idleTimeout: IDLE_MS,
    // Short strings are collected when the young generation is full, so a small one keeps a thread small.
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
    recordTiming: false,
  });
}

/**
 * Calls `work`, on a thread if it handles `bytes` enough. The module at `moduleUrl` must export it under its own
 * name, and its input and output must be plain data. It may throw a `Refusal`.
 */
export async function offload<Input extends unknown[], Output>(
  bytes: number,
  moduleUrl: string,
  work: (...input: Input) => Output,
  ...input: Input
): Promise<Output> {
  if (bytes < BULK_BYTES) return work(...input);
  const parts: unknown[] = [];
  for (const part of input)
    parts.push(part instanceof Uint8Array && !spare.has(part) ? await joinForThread([part]) : part);
  const transferList = parts.flatMap((part) =>
    part instanceof Uint8Array ? [part.buffer as ArrayBuffer] : [],
  );
  const threads = await openThreadPool();
  const answer = await threads.run({ bytes, moduleUrl, name: work.name, input: parts }, { transferList });
  if ("refusal" in answer) throw new Refusal(...answer.refusal);
  return answer.output as Output;
}

/** Joins the chunks without holding up the event loop. The result is empty once it has been given to `offload`. */
export async function joinForThread(chunks: Uint8Array[]): Promise<Uint8Array> {
  const joined = Buffer.allocUnsafeSlow(lengthOf(chunks));
  let [offset, pausedAt] = [0, 0];
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += COPIED_AT_ONCE) {
      const piece = chunk.subarray(start, start + COPIED_AT_ONCE);
      joined.set(piece, offset);
      offset += piece.length;
      if (offset - pausedAt < COPIED_AT_ONCE) continue;
      pausedAt = offset;
      await nextTurn();
    }
  }
  spare.add(joined);
  return joined;
}

export function lengthOf(chunks: Uint8Array[]): number {
  return chunks.reduce((bytes, { length }) => bytes + length, 0);
}

/** A `Buffer` arrives on another thread as a plain `Uint8Array`. This makes no copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
