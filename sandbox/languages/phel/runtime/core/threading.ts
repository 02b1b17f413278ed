/** Macros that pass a value through a series of forms. */
import { core, positionOf, special, vector } from "../compiler/forms.ts";
import { type Definitions, type Macro, macro } from "../natives.ts";
import { itemsOf } from "../values/iteration.ts";
import { List } from "../values/list.ts";
import { inheritMeta } from "../values/metadata.ts";
import { gensym } from "../values/names.ts";
import type { Value } from "../values/value.ts";

type Insert = (value: Value, step: Value) => List;

/** The new call keeps the position of its step, so that an error points at the step that failed. */
function inserting(place: (items: Value[]) => number): Insert {
  return (value, step) => {
    const items = step instanceof List ? itemsOf(step) : [step];
    return inheritMeta(List.from(items.toSpliced(place(items), 0, value), positionOf(step)), step);
  };
}

const asFirst = inserting(() => 1);
const asLast = inserting((items) => items.length);

function unlessNil(insert: Insert): Macro {
  return macro((start, ...steps) =>
    steps.reduce<Value>((value, step) => {
      const name = gensym();
      return special("let", vector(name, value), special("if", core("nil?", name), null, insert(name, step)));
    }, start),
  );
}

export const definitions: Definitions = {
  "->": macro((start, ...steps) => steps.reduce<Value>(asFirst, start)),
  "->>": macro((start, ...steps) => steps.reduce<Value>(asLast, start)),
  "some->": unlessNil(asFirst),
  "some->>": unlessNil(asLast),
  "as->": macro((start, name, ...steps) =>
    special("let", vector(...[start, ...steps].flatMap((step) => [name, step])), name),
  ),
  doto: macro((subject, ...steps) => {
    const name = gensym();
    return special("let", vector(name, subject), ...steps.map((step) => asFirst(name, step)), name);
  }),
};
