/**
 * `map`, `filter` and `reduce` are where programs spend their time, so they read their source a run of items at
 * a time, where other functions call a cursor for each item.
 */
import { charge } from "../../../../guest/meter.ts";
import { cursorOf } from "../values/iteration.ts";
import { CHUNK_SIZE, Chunk, LazySeq } from "../values/lazy-seq.ts";
import type { Cursor, Fn, Value } from "../values/value.ts";

/** Gives the next run, which is paid for and may be empty, and `undefined` from the end on. */
type Runs = () => readonly Value[] | undefined;

function runsOf(source: Value): Runs {
  return source instanceof LazySeq && source.remembers
    ? chunkRuns(source.remainder())
    : cursorRuns(cursorOf(source));
}

function chunkRuns(first: Chunk): Runs {
  let chunk: Chunk | null = new Chunk([], first);
  return () => {
    chunk = chunk?.next() ?? null;
    if (chunk === null) return undefined;
    charge(chunk.items.length);
    return chunk.items;
  };
}

/** Reads ahead, so only for sources that run none of the program's code. Each run replaces the one before. */
function cursorRuns(next: Cursor): Runs {
  const items: Value[] = [];
  return () => {
    let count = 0;
    for (let item = next(); item !== undefined; item = next()) {
      items[count++] = item;
      if (count === CHUNK_SIZE) break;
    }
    charge(count);
    if (count < items.length) items.length = count;
    return count > 0 ? items : undefined;
  };
}

/** With `keeps`, the items for which `fn` has that truth. Without it, what `fn` makes of each item. */
export function transformed(source: Value, fn: Fn, keeps?: boolean): LazySeq {
  const nextRun = runsOf(source);
  let unread: readonly Value[] = [];
  let offset = 0;
  const fill = (size: number): Chunk => {
    const items: Value[] = new Array(size);
    let run = unread;
    let index = offset;
    for (let count = 0; count < size; ) {
      if (index < run.length) {
        const item = run[index++] as Value;
        const result = fn(item);
        if (keeps === undefined) items[count++] = result;
        else if ((result !== null && result !== false) === keeps) items[count++] = item;
      } else {
        const following = nextRun();
        if (following === undefined) return new Chunk(items.slice(0, count), null);
        unread = run = following;
        offset = index = 0;
      }
    }
    offset = index;
    return new Chunk(items, fillNext);
  };
  const fillNext = (): Chunk => fill(CHUNK_SIZE);
  return new LazySeq(fill(CHUNK_SIZE + 1), 0);
}

/** Starts from the first item when `start` is `undefined`, and gives that if there is none. */
export function fold<Start extends Value | undefined>(
  source: Value,
  start: Start,
  combine: Fn,
): Value | Start {
  const nextRun = runsOf(source);
  let total: Value | Start = start;
  for (let run = nextRun(); run !== undefined; run = nextRun()) {
    for (let index = 0; index < run.length; index++) {
      total = total === undefined ? (run[index] as Value) : combine(total, run[index] as Value);
    }
  }
  return total;
}
