/** Sequences that regroup, weave or flatten others. */
import { charge } from "../../../../guest/meter.ts";
import { callable } from "../calling.ts";
import type { Definitions } from "../natives.ts";
import { equals } from "../values/equality.ts";
import { cursorOf, drain } from "../values/iteration.ts";
import { LazySeq } from "../values/lazy-seq.ts";
import { List } from "../values/list.ts";
import { type Cursor, type Fn, isTruthy, type Optional, type Value } from "../values/value.ts";
import { Vector } from "../values/vector.ts";
import { amount } from "./numbers.ts";
import { filtered, joined, lazy, mapped } from "./transforms.ts";
import { isIndexed } from "./updates.ts";

function partition(count: Value, source: Value, keepsShortEnd: boolean): Value {
  const size = amount(count);
  const next = cursorOf(source);
  const nextGroup: Cursor = () => {
    let left = size;
    const group = drain(() => (left-- > 0 ? next() : undefined));
    return group.length > 0 && (keepsShortEnd || group.length === size) ? Vector.from(group) : undefined;
  };
  return lazy(nextGroup, source, List);
}

function partitionBy(keyOf: Value, source: Value): Value {
  const fn = callable(keyOf, 1);
  const next = cursorOf(source);
  let item: Optional;
  let key: Value = null;
  const advance = (): void => {
    charge(1);
    item = next();
    if (item !== undefined) key = fn(item);
  };
  advance();
  return lazy(() => {
    const groupKey = key;
    const group: Value[] = [];
    for (; item !== undefined && (group.length === 0 || equals(key, groupKey)); advance()) group.push(item);
    return group.length > 0 ? Vector.from(group) : undefined;
  }, source);
}

/** Every node of a tree, each before its children. */
function depthFirst(root: Value, isBranch: Fn, childrenOf: Fn): Cursor {
  const path = [cursorOf(Vector.from([root]))];
  return () => {
    for (let next = path.at(-1); next !== undefined; next = path.at(-1)) {
      const node = next();
      if (node === undefined) path.pop();
      else {
        if (isTruthy(isBranch(node))) path.push(cursorOf(childrenOf(node)));
        return node;
      }
    }
    return undefined;
  };
}

const isNested: Fn = (value) => isIndexed(value) || value instanceof LazySeq;

export const definitions: Definitions = {
  partition: (count, source) => partition(count, source, false),
  "partition-all": (count, source) => partition(count, source, true),
  "partition-by": partitionBy,
  interleave: (first = null, ...others) => {
    const cursors = others.map(cursorOf);
    const round: Fn = (item) => Vector.from([item, ...cursors.map((next) => next() ?? null)]);
    return lazy(joined(mapped(cursorOf(first), round)), first, List);
  },
  interpose: (separator, source) => {
    const next = joined(mapped(cursorOf(source), (item) => Vector.from([separator, item])));
    next();
    return lazy(next, source, List);
  },
  "tree-seq": (isBranch, childrenOf, root) =>
    Vector.from(drain(depthFirst(root, callable(isBranch, 1), callable(childrenOf, 1)))),
  flatten: (source) =>
    isNested(source)
      ? lazy(
          filtered(
            depthFirst(source, isNested, (node) => node),
            isNested,
            false,
          ),
          source,
        )
      : Vector.from([]),
};
