/** Copies a message between threads. The library behind `structuredClone` would copy shared memory too. */
import { lazily } from "../../../../guest/lazily.ts";

const ORDINARY = { configurable: true, enumerable: true, writable: true };

const { toString: tagOf } = Object.prototype;

/** `copies` has what has been met, so that a message may hold an object twice, or hold itself. */
export function cloned(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== "function" && (typeof value !== "object" || value === null)) return value;
  if ((ArrayBuffer.isView(value) ? value.buffer : value) instanceof SharedArrayBuffer) return value;
  if (copies.has(value)) return copies.get(value);
  function noted<Copy>(copy: Copy): Copy {
    copies.set(value, copy);
    return copy;
  }
  if (Array.isArray(value)) {
    const list = noted<unknown[]>([]);
    for (const item of value) list.push(cloned(item, copies));
    return list;
  }
  if (value instanceof Set) {
    const set = noted(new Set());
    for (const item of value) set.add(cloned(item, copies));
    return set;
  }
  if (value instanceof Map) {
    const map = noted(new Map());
    for (const [key, item] of value) map.set(cloned(key, copies), cloned(item, copies));
    return map;
  }
  if (tagOf.call(value) !== "[object Object]")
    return noted(lazily(import("../node/structured-clone.ts")).structuredClone(value));
  const record = noted({});
  // Assigning would take a key called `__proto__` for the prototype.
  for (const [key, item] of Object.entries(value))
    Object.defineProperty(record, key, { ...ORDINARY, value: cloned(item, copies) });
  return record;
}
