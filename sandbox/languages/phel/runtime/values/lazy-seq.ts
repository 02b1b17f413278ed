/** Sequences whose items are computed on demand, once. */
import { charge } from "../../../../guest/meter.ts";
import type { HashMap } from "./hash-map.ts";
import type { Cursor, Value } from "./value.ts";

export const CHUNK_SIZE = 32;

/** A run of computed items, and the way to the next run. */
export class Chunk {
  declare readonly items: readonly Value[];
  /** A function until the next chunk is needed; null at the end. */
  declare following: Chunk | (() => Chunk | null) | null;

  constructor(items: readonly Value[], following: Chunk | (() => Chunk | null) | null) {
    this.items = items;
    this.following = following;
  }

  next(): Chunk | null {
    if (typeof this.following === "function") this.following = this.following();
    return this.following;
  }
}

export class LazySeq {
  declare meta: HashMap | null;
  declare chunk: Chunk;
  declare offset: number;

  constructor(chunk: Chunk, offset: number) {
    this.chunk = chunk;
    this.offset = offset;
    this.meta = null;
  }

  /** Computes the first 33 items now and the others 32 at a time, which programs with side effects can see. */
  static from(source: Cursor): LazySeq {
    return new LazySeq(pull(source, CHUNK_SIZE + 1), 0);
  }

  /** False for a sequence whose cursor computes the items anew, at no more cost than reading them. */
  get remembers(): boolean {
    return true;
  }

  get isRealized(): boolean {
    return this.offset < this.chunk.items.length || typeof this.chunk.following !== "function";
  }

  /** `undefined` when there are no items. */
  first(): Value | undefined {
    while (this.offset >= this.chunk.items.length) {
      const next = this.chunk.next();
      if (next === null) return undefined;
      charge(1);
      this.chunk = next;
      this.offset = 0;
    }
    return this.chunk.items[this.offset];
  }

  rest(): LazySeq {
    return this.first() === undefined ? this : new LazySeq(this.chunk, this.offset + 1);
  }

  prepend(value: Value): LazySeq {
    return new LazySeq(new Chunk([value], this.remainder()), 0);
  }

  /** A chunk that starts where this sequence does. Computes nothing. */
  remainder(): Chunk {
    const { chunk, offset } = this;
    return offset === 0 ? chunk : new Chunk(chunk.items.slice(offset), () => chunk.next());
  }

  cursor(): Cursor {
    return chunkCursor(this.chunk, this.offset);
  }
}

/** A function of its own, so that the cursor does not keep the head of the sequence alive. */
function chunkCursor(chunk: Chunk, offset: number): Cursor {
  return () => {
    while (offset >= chunk.items.length) {
      const next = chunk.next();
      if (next === null) return undefined;
      chunk = next;
      offset = 0;
    }
    return chunk.items[offset++];
  };
}

/** The next `size` items of `source`, and a promise of the others. */
export function pull(source: Cursor, size: number): Chunk {
  const items: Value[] = new Array(size);
  for (let index = 0; index < size; index++) {
    const item = source();
    if (item === undefined) {
      charge(index);
      return new Chunk(items.slice(0, index), null);
    }
    items[index] = item;
  }
  charge(size);
  return new Chunk(items, () => pull(source, CHUNK_SIZE));
}
