/** Functions that make functions. What they make pays a step for each call, as a function of the program's would. */
import { charge } from "../../../../guest/meter.ts";
import { callable } from "../calling.ts";
import type { Definitions } from "../natives.ts";
import { HashMap } from "../values/hash-map.ts";
import { type Fn, isTruthy, type Value } from "../values/value.ts";
import { Vector } from "../values/vector.ts";
import { amount } from "./numbers.ts";

const DEFAULT_CACHE_SIZE = 128;

function memoize(source: Value, capacity = Number.POSITIVE_INFINITY): Fn {
  const fn = callable(source);
  /** From the arguments to an entry: the arguments and their result. */
  let entries = HashMap.from([]);
  /** Least recently used first. */
  const recent = new Set<Vector>();
  return (...args) => {
    charge(1);
    const key = Vector.from(args.slice());
    const known = entries.get(key) as Vector | undefined;
    const entry = known ?? Vector.from([key, fn(...args)]);
    if (!known) entries = entries.assoc(key, entry);
    if (capacity < Number.POSITIVE_INFINITY) {
      recent.delete(entry);
      recent.add(entry);
      if (recent.size > capacity) {
        const [oldest = entry] = recent;
        recent.delete(oldest);
        entries = entries.dissoc(oldest.get(0) as Value);
      }
    }
    return entry.get(1) as Value;
  };
}

export const definitions: Definitions = {
  constantly: (value) => () => value,
  complement: (source) => {
    const fn = callable(source);
    return (...args) => {
      charge(1);
      return !isTruthy(fn(...args));
    };
  },
  partial: (source, ...first) => {
    const fn = callable(source, first.length);
    return (...args) => {
      charge(1 + first.length);
      return fn(...first, ...args);
    };
  },
  comp: (...sources) => {
    const innermost = callable(sources.pop() ?? ((value = null) => value));
    const others = sources.map((source) => callable(source, 1));
    return (...args) => {
      charge(1 + others.length);
      return others.reduceRight((value, fn) => fn(value), innermost(...args));
    };
  },
  juxt: (...sources) => {
    const functions = sources.map((source) => callable(source));
    return (...args) => {
      charge(1 + functions.length);
      return Vector.from(functions.map((fn) => fn(...args)));
    };
  },
  memoize: (source) => memoize(source),
  "memoize-lru": (source, capacity = DEFAULT_CACHE_SIZE) => memoize(source, amount(capacity)),
};
