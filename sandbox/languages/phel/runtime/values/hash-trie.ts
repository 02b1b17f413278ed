/** The hash array mapped trie behind large maps and sets. See `trie-version.ts` for who may change its nodes. */
import { charge } from "../../../../guest/meter.ts";
import { equals } from "./equality.ts";
import type { Value } from "./value.ts";

/** Keys with the same hash are chained. */
export class Entry {
  declare readonly hash: number;
  declare readonly key: Value;
  declare readonly value: Value;
  declare readonly next: Entry | null;

  constructor(hash: number, key: Value, value: Value, next: Entry | null) {
    this.hash = hash;
    this.key = key;
    this.value = value;
    this.next = next;
  }
}

/** A bitmap of the slots that are taken, the epoch that made the node, and what is in the slots. */
export type Trie = [bitmap: number, epoch: number, ...slots: (Entry | Trie)[]];

const BITS = 5;
const FIRST_SLOT = 2;
const { isArray } = Array;

export function find(root: Trie, hash: number, key: Value): Entry | null {
  let node = root;
  for (let shift = 0; ; shift += BITS) {
    const bit = 1 << (hash >>> shift);
    if ((node[0] & bit) === 0) return null;
    const slot = node[placeOf(node[0], bit)] as Entry | Trie;
    if (!isArray(slot)) return slot.hash !== hash ? null : slot.key === key ? slot : findInChain(slot, key);
    node = slot;
  }
}

/**
 * Changes the nodes of this epoch in place, and copies any others on the way. Compares keys by identity only, so
 * an entry that replaces another must have that one's very key.
 */
export function put(node: Trie, shift: number, entry: Entry, epoch: number): Trie {
  const bit = 1 << (entry.hash >>> shift);
  const place = placeOf(node[0], bit);
  if ((node[0] & bit) === 0) {
    const grown = node.toSpliced(place, 0, chained(entry, null)) as Trie;
    grown[0] |= bit;
    grown[1] = epoch;
    return grown;
  }
  const slot = node[place] as Entry | Trie;
  const own = node[1] === epoch ? node : (node.slice() as Trie);
  own[1] = epoch;
  if (isArray(slot)) own[place] = put(slot, shift + BITS, entry, epoch);
  else if (slot.hash === entry.hash) own[place] = chained(entry, unchain(slot, entry.key));
  else own[place] = put([1 << (slot.hash >>> (shift + BITS)), epoch, slot], shift + BITS, entry, epoch);
  return own;
}

/** Copies a path. The entry's very key must be in the trie. */
export function remove(node: Trie, shift: number, entry: Entry): Trie {
  const bit = 1 << (entry.hash >>> shift);
  const place = placeOf(node[0], bit);
  const slot = node[place] as Entry | Trie;
  const left = isArray(slot) ? remove(slot, shift + BITS, entry) : unchain(slot, entry.key);
  if (left !== null && !(isArray(left) && left[0] === 0)) return node.with(place, left) as Trie;
  const shrunk = node.toSpliced(place, 1) as Trie;
  shrunk[0] ^= bit;
  return shrunk;
}

/** Gives each entry in turn, then null. */
export function walk(root: Trie): () => Entry | null {
  const pending: (Entry | Trie)[] = [root];
  return () => {
    for (let slot = pending.pop(); slot !== undefined; slot = pending.pop()) {
      if (!isArray(slot)) {
        if (slot.next !== null) pending.push(slot.next);
        return slot;
      }
      for (let place = slot.length - 1; place >= FIRST_SLOT; place--)
        pending.push(slot[place] as Entry | Trie);
    }
    return null;
  };
}

function findInChain(first: Entry, key: Value): Entry | null {
  let entry: Entry | null = first;
  for (; entry !== null && entry.key !== key && !equals(entry.key, key); entry = entry.next) charge(1);
  return entry;
}

function chained(entry: Entry, next: Entry | null): Entry {
  return entry.next === next ? entry : new Entry(entry.hash, entry.key, entry.value, next);
}

/** Keeps the order of the others. */
function unchain(first: Entry | null, key: Value): Entry | null {
  if (first === null) return null;
  return first.key === key ? first.next : chained(first, unchain(first.next, key));
}

/** Where in its node the slot for `bit` is. */
function placeOf(bitmap: number, bit: number): number {
  let bits = bitmap & ((bit - 1) | 0);
  bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return (Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24) + FIRST_SLOT;
}
