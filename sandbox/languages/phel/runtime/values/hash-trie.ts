/** The hash array mapped trie behind large maps and sets. Every update copies one path and shares the rest. */
import { charge } from "../../../../guest/meter.ts";
import { equals } from "./equality.ts";
import type { Value } from "./value.ts";

/** Keys with the same hash are chained. */
export interface Entry {
  readonly hash: number;
  readonly key: Value;
  readonly value: Value;
  readonly next: Entry | null;
}

/** A bitmap of the slots that are taken, followed by what is in them. */
export type Trie = [bitmap: number, ...slots: (Entry | Trie)[]];

const BITS = 5;
const { isArray } = Array;

export function find(root: Trie, hash: number, key: Value): Entry | null {
  let node = root;
  for (let shift = 0; ; shift += BITS) {
    const bit = 1 << (hash >>> shift);
    if ((node[0] & bit) === 0) return null;
    const slot = node[placeOf(node[0], bit)] as Entry | Trie;
    if (!isArray(slot)) return slot.hash === hash ? findInChain(slot, key) : null;
    node = slot;
  }
}

/** Whether the last `put` added a key. Returning it with the trie would allocate on every update. */
export const lastPut = { added: false };

export function put(node: Trie, shift: number, hash: number, key: Value, value: Value): Trie {
  const bit = 1 << (hash >>> shift);
  const place = placeOf(node[0], bit);
  if ((node[0] & bit) === 0) {
    const grown = node.toSpliced(place, 0, { hash, key, value, next: null }) as Trie;
    grown[0] |= bit;
    lastPut.added = true;
    return grown;
  }
  const slot = node[place] as Entry | Trie;
  const copy = node.slice() as Trie;
  if (isArray(slot)) {
    copy[place] = put(slot, shift + BITS, hash, key, value);
  } else if (slot.hash === hash) {
    const old = findInChain(slot, key);
    lastPut.added = old === null;
    copy[place] = { hash, key, value, next: old === null ? slot : unchain(slot, old) };
  } else {
    copy[place] = put([1 << (slot.hash >>> (shift + BITS)), slot], shift + BITS, hash, key, value);
  }
  return copy;
}

/** `entry` must be in the trie. */
export function remove(node: Trie, shift: number, entry: Entry): Trie {
  const bit = 1 << (entry.hash >>> shift);
  const place = placeOf(node[0], bit);
  const slot = node[place] as Entry | Trie;
  const left = isArray(slot) ? remove(slot, shift + BITS, entry) : unchain(slot, entry);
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
      for (let place = slot.length - 1; place > 0; place--) pending.push(slot[place] as Entry | Trie);
    }
    return null;
  };
}

function findInChain(first: Entry, key: Value): Entry | null {
  let entry: Entry | null = first;
  for (; entry !== null && entry.key !== key && !equals(entry.key, key); entry = entry.next) charge(1);
  return entry;
}

function unchain(first: Entry, unwanted: Entry): Entry | null {
  let chain = unwanted.next;
  for (let entry = first; entry !== unwanted; entry = entry.next as Entry) chain = { ...entry, next: chain };
  return chain;
}

/** One more than the number of taken slots before `bit`. */
function placeOf(bitmap: number, bit: number): number {
  let bits = bitmap & ((bit - 1) | 0);
  bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return (Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24) + 1;
}
