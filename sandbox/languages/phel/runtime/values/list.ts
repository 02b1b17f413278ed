/** A persistent singly linked list, which is also what code is made of. */
import type { HashMap } from "./hash-map.ts";
import type { Position } from "./names.ts";
import type { Cursor, Value } from "./value.ts";

export class List {
  /** nil in an empty list. */
  declare readonly first: Value;
  /** An empty list is its own rest. */
  declare readonly rest: List;
  declare readonly count: number;
  declare meta: HashMap | null;
  declare at: Position | undefined;

  private constructor(first: Value, rest: List | null) {
    this.first = first;
    this.rest = rest ?? this;
    this.count = rest === null ? 0 : rest.count + 1;
    this.meta = null;
    this.at = undefined;
  }

  static from(items: readonly Value[], at?: Position): List {
    let list = new List(null, null);
    for (let index = items.length - 1; index >= 0; index--) list = new List(items[index] as Value, list);
    list.at = at;
    return list;
  }

  prepend(value: Value): List {
    return new List(value, this);
  }

  cursor(): Cursor {
    let list: List = this;
    return () => {
      if (list.count === 0) return undefined;
      const { first } = list;
      list = list.rest;
      return first;
    };
  }
}
