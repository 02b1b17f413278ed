/** A persistent vector: a 32-way trie with a tail, and a start offset so that `rest` copies nothing. */
import type { HashMap } from "./hash-map.ts";
import type { Cursor, Value } from "./value.ts";

type Branch = (Branch | Value[])[];

const BITS = 5;
const WIDTH = 1 << BITS;
const MASK = WIDTH - 1;
const NO_BRANCHES: Branch = [];

export class Vector {
  declare readonly count: number;
  declare meta: HashMap | null;
  declare private readonly start: number;
  declare private readonly shift: number;
  declare private readonly root: Branch;
  declare private readonly tailStart: number;
  /** May be longer than this vector needs: a later one has then appended to it in place. */
  declare private readonly tail: Value[];

  private constructor(
    count: number,
    start: number,
    shift: number,
    root: Branch,
    tailStart: number,
    tail: Value[],
    meta: HashMap | null,
  ) {
    this.count = count;
    this.start = start;
    this.shift = shift;
    this.root = root;
    this.tailStart = tailStart;
    this.tail = tail;
    this.meta = meta;
  }

  /** Takes the array over: the caller must not use it again. */
  static from(items: Value[]): Vector {
    const count = items.length;
    if (count <= WIDTH) return new Vector(count, 0, BITS, NO_BRANCHES, 0, items, null);
    const tailStart = (count - 1) & ~MASK;
    let root: Branch = grouped(items, tailStart);
    let shift = BITS;
    for (; root.length > WIDTH; shift += BITS) root = grouped(root, root.length);
    return new Vector(count, 0, shift, root, tailStart, items.slice(tailStart), null);
  }

  /** `undefined` when out of bounds. */
  get(index: number): Value | undefined {
    if (index < 0 || index >= this.count) return undefined;
    const position = index + this.start;
    return this.leafAt(position)[position & MASK];
  }

  /** `index` must be within bounds. */
  assoc(index: number, value: Value): Vector {
    const position = index + this.start;
    let { root, tail } = this;
    if (position >= this.tailStart) {
      tail = tail.slice(0, this.start + this.count - this.tailStart);
      tail[position & MASK] = value;
    } else {
      root = root.slice();
      let node = root;
      for (let level = this.shift; level > 0; level -= BITS) {
        const slot = (position >>> level) & MASK;
        node = node[slot] = (node[slot] as Branch).slice();
      }
      (node as unknown as Value[])[position & MASK] = value;
    }
    return new Vector(this.count, this.start, this.shift, root, this.tailStart, tail, this.meta);
  }

  append(value: Value): Vector {
    const { count, start, tailStart, meta } = this;
    let { root, shift, tail } = this;
    const used = start + count - tailStart;
    if (used < WIDTH) {
      if (tail.length !== used || used === 0) tail = tail.slice(0, used);
      tail.push(value);
      return new Vector(count + 1, start, shift, root, tailStart, tail, meta);
    }
    if (tailStart >>> BITS >= 1 << shift) {
      root = [root];
      shift += BITS;
    }
    root = withLeaf(root, shift, tailStart, tail);
    return new Vector(count + 1, start, shift, root, tailStart + WIDTH, [value], meta);
  }

  /** Shares the items from `from` up to `to`. Both must be within bounds, or the count. */
  slice(from: number, to: number): Vector {
    if (from >= to) return Vector.from([]);
    const last = this.start + to - 1;
    const tail = this.leafAt(last);
    return new Vector(to - from, this.start + from, this.shift, this.root, last & ~MASK, tail, this.meta);
  }

  toArray(): Value[] {
    const items: Value[] = new Array(this.count);
    for (let index = 0; index < items.length; ) {
      const position = index + this.start;
      const leaf = this.leafAt(position);
      for (let slot = position & MASK; slot < WIDTH && index < items.length; slot++)
        items[index++] = leaf[slot] as Value;
    }
    return items;
  }

  cursor(): Cursor {
    let position = this.start;
    const end = position + this.count;
    let leaf = this.leafAt(position);
    return () => {
      if (position >= end) return undefined;
      if ((position & MASK) === 0) leaf = this.leafAt(position);
      return leaf[position++ & MASK];
    };
  }

  private leafAt(position: number): Value[] {
    if (position >= this.tailStart) return this.tail;
    let node = this.root;
    for (let level = this.shift; level > 0; level -= BITS) node = node[(position >>> level) & MASK] as Branch;
    return node as unknown as Value[];
  }
}

function grouped<Item>(items: Item[], end: number): Item[][] {
  const groups: Item[][] = [];
  for (let index = 0; index < end; index += WIDTH) groups.push(items.slice(index, index + WIDTH));
  return groups;
}

function withLeaf(node: Branch, level: number, position: number, leaf: Value[]): Branch {
  const slot = (position >>> level) & MASK;
  const copy = node.slice(0, slot);
  copy.push(
    level === BITS ? leaf : withLeaf((node[slot] ?? NO_BRANCHES) as Branch, level - BITS, position, leaf),
  );
  return copy;
}
