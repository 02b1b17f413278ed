/** All that generated code can reach. */
import { charge, meter } from "../../../guest/meter.ts";
import { builtins } from "./builtins.ts";
import { print } from "./input-output.ts";
import { builtinValue, callable, callBare, cellOf, increment, publish, tooDeep } from "./names.ts";
import { range, walkable } from "./sequences.ts";
import { astral } from "./text.ts";
import { copy, isTruthy, type Value } from "./values.ts";

function list(items: Value[]): Value[] {
  charge(items.length);
  return items;
}

export const support = {
  meter,
  astral,
  builtins,
  builtinValue,
  callable,
  callBare,
  cellOf,
  copy,
  increment,
  isTruthy,
  list,
  print,
  publish,
  range,
  tooDeep,
  walkable,
};

export type Support = typeof support;
