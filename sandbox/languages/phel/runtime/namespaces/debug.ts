/** `phel\debug`. */
import { requireMemory } from "../../../../guest/meter.ts";
import { callable } from "../calling.ts";
import { form, quoted } from "../compiler/forms.ts";
import { write } from "../context.ts";
import { amount } from "../core/numbers.ts";
import { type Definitions, macro } from "../natives.ts";
import { printed, stringOf } from "../values/printer.ts";
import type { Fn, Optional, Value } from "../values/value.ts";

const trace = { calls: 0, depth: 0, digits: 2 };

function dotrace(name: Value, traced: Value): Fn {
  return (...args) => {
    const prefix = `TRACE t${`${++trace.calls}`.padStart(trace.digits, "0")}: ${"|    ".repeat(Math.max(trace.depth, 0))}`;
    write(`${prefix}(${[name, ...args].map(printed).join(" ")})\n`);
    trace.depth++;
    try {
      const result = callable(traced, args.length)(...args);
      write(`${prefix}=> ${stringOf(result)}\n`);
      return result;
    } finally {
      trace.depth--;
    }
  };
}

const showing =
  (prefix: string): Fn =>
  (label, value) => {
    write(`${prefix}${printed(label)} => ${printed(value)}\n`);
    return value;
  };

export const definitions: Definitions = {
  dotrace,
  "reset-trace-state!": () => {
    Object.assign(trace, { calls: 0, depth: 0 });
    return null;
  },
  "set-trace-id-padding!": (digits) => {
    requireMemory(amount(digits));
    trace.digits = amount(digits);
    return null;
  },
  dbg: macro((expression) => form(showing(""), quoted(expression), expression)),
  spy: macro((first, expression: Optional = undefined) =>
    expression === undefined
      ? form(showing("SPY "), quoted(first), first)
      : form(showing("SPY "), first, expression),
  ),
  tap: (value, handler = null) => {
    if (handler === null) return showing("")("TAP", value);
    callable(handler, 1)(value);
    return value;
  },
};
