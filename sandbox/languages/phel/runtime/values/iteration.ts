/** Walks over anything that has items. Maps give their values, strings their characters, nil nothing. */
import { charge, requireMemory } from "../../../../guest/meter.ts";
import { PhpArray } from "../php/array.ts";
import { raise } from "../php/exceptions.ts";
import { characters } from "./bytes.ts";
import { HashMap } from "./hash-map.ts";
import { HashSet } from "./hash-set.ts";
import { LazySeq } from "./lazy-seq.ts";
import { List } from "./list.ts";
import { describe } from "./printer.ts";
import { type Collection, type Cursor, Transient, type Value } from "./value.ts";
import { Vector } from "./vector.ts";

const SLOT_BYTES = 8;

export function isSequential(value: Value): value is Vector | List | LazySeq {
  return value instanceof Vector || value instanceof LazySeq || value instanceof List;
}

export function isCollection(value: Value): value is Collection {
  return isSequential(value) || value instanceof HashMap || value instanceof HashSet;
}

export function arrayCursor(items: readonly Value[]): Cursor {
  let index = 0;
  return () => (index < items.length ? items[index++] : undefined);
}

/** Whoever pulls from the cursor pays a step for each item. */
export function cursorOf(source: Value): Cursor {
  if (isCollection(source)) return source.cursor();
  if (source === null) return () => undefined;
  if (source instanceof PhpArray) return arrayCursor(source.values());
  if (source instanceof Transient) return source.current.cursor();
  if (typeof source !== "string") {
    raise("InvalidArgumentException", `Expected a collection, got ${describe(source)}`);
  }
  chargeItems(source.length);
  return arrayCursor(characters(source));
}

/** Pays for an array of `count` items before it is made. */
export function chargeItems(count: number): void {
  charge(count);
  requireMemory(count * SLOT_BYTES);
}

/** A new array of all that the cursor has left, paid for. */
export function drain<Item>(next: () => Item | undefined): Item[] {
  const items: Item[] = [];
  for (let item = next(); item !== undefined; item = next()) {
    charge(1);
    items.push(item);
  }
  return items;
}

/** A new array of the items, paid for. */
export function itemsOf(source: Value): Value[] {
  if (!(source instanceof Vector)) return drain(cursorOf(source));
  charge(source.count);
  return source.toArray();
}

/** Over keys with their values. What has no keys of its own is numbered from 0. */
export function entryCursor(source: Value): () => [Value, Value] | undefined {
  if (source instanceof Transient) return entryCursor(source.current);
  if (source instanceof HashMap) return source.project((key, value) => [key, value]);
  const next = cursorOf(source);
  const keys = source instanceof PhpArray && !source.isList ? source.keys() : undefined;
  let index = 0;
  return () => {
    const item = next();
    return item === undefined ? undefined : [keys ? (keys[index++] as Value) : index++, item];
  };
}

/** A new array of the keys with their values, paid for. */
export function entriesOf(source: Value): [Value, Value][] {
  return drain(entryCursor(source));
}

/** In newer Phel, the items of a map are its entries. */
export function entriesIfMap(source: Value): Value {
  return source instanceof HashMap ? Vector.from(entriesOf(source).map(Vector.from)) : source;
}
