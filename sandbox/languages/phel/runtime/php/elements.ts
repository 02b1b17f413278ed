/** Reads and writes the elements of PHP arrays. A write gives the array that the variable holds from then on. */
import { lookUp } from "../core/access.ts";
import type { Value } from "../values/value.ts";
import { PhpArray, toKey } from "./array.ts";
import { owned } from "./ownership.ts";

/** An inner array stays with its owner. */
export function elementOf(source: Value, key: Value): Value {
  return (
    (source instanceof PhpArray
      ? source.get(typeof key === "number" ? key : toKey(key))
      : lookUp(source, key)) ?? null
  );
}

export function setElement(source: Value, value: Value, key: Value): PhpArray {
  const array = owned(source);
  array.set(typeof key === "number" ? key : toKey(key), value);
  return array;
}

/** The array at the end of the path, made where it is missing, and safe to change. */
function descend(root: PhpArray, path: Value[]): PhpArray {
  let array = root;
  for (const step of path) {
    const key = toKey(step);
    const inner = owned(array.get(key) ?? null, array);
    array.set(key, inner);
    array = inner;
  }
  return array;
}

export function setIn(source: Value, value: Value, ...path: Value[]): PhpArray {
  const root = owned(source);
  const key = toKey(path.pop() as Value);
  descend(root, path).set(key, value);
  return root;
}

export function pushIn(source: Value, value: Value, ...path: Value[]): PhpArray {
  const root = owned(source);
  descend(root, path).push(value);
  return root;
}

export function unsetIn(source: Value, _value: Value, ...path: Value[]): Value {
  const key = toKey(path.pop() as Value);
  if (path.reduce(elementOf, source) === null) return source;
  const root = owned(source);
  descend(root, path).delete(key);
  return root;
}
