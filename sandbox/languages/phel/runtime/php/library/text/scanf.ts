/** The formats of `sscanf` and `fscanf`. */
import { charge } from "../../../../../../guest/meter.ts";
import { Float, type Value } from "../../../values/value.ts";
import { PhpArray } from "../../array.ts";
import { toInt } from "../../coercion.ts";
import { raise } from "../../exceptions.ts";
import type { Reference } from "../../ownership.ts";
import { type Builtins, builtin } from "../builtin.ts";

/** Matches at the start of what is left, and makes a value of that. */
type Field = [pattern: RegExp, convert: (text: string) => Value];

const DIRECTIVE = /%(\*?)(\d*)[lLh]?(\[\^?\]?[^\]]*\]|[^%])|%%|[\t-\r ]+|./gs;
const LEADING_SPACE = /^[\t-\r ]+/;

const FIELDS = Object.entries<Field>({
  dui: [/^[+-]?\d+/, toInt],
  xX: [/^[+-]?(?:0x)?[\da-f]+/i, (digits) => toInt(new Float(Number.parseInt(digits, 16)))],
  o: [/^[+-]?[0-7]+/, (digits) => toInt(new Float(Number.parseInt(digits, 8)))],
  feEg: [/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i, (digits) => new Float(Number(digits))],
  s: [/^[^\t-\r ]+/, String],
  c: [/^[^\t-\r ]?/, String],
});

function fieldFor(conversion: string): Field {
  if (conversion.length > 1) {
    const members = conversion
      .slice(1, -1)
      .replace(/(.)-(.)/gs, (_range, ...ends) => ends.slice(0, 2).sort().join("-"));
    return [new RegExp(`^[${members.replace(/[\\\]]/g, "\\$&")}]+`), String];
  }
  const field = FIELDS.find(([letters]) => letters.includes(conversion))?.[1];
  return field ?? raise("ValueError", `Bad scan conversion character "${conversion}"`);
}

/** An array of the fields, or with `variables` the number of those that were filled. */
export function scan(text: string, format: string, variables: Reference[]): Value {
  charge(text.length + format.length);
  const directives = [...format.matchAll(DIRECTIVE)];
  const wanted = directives.filter(([, skipped, , conversion]) => conversion && !skipped).length;
  if (variables.length > 0 && variables.length !== wanted) {
    raise("ValueError", "Different numbers of variable names and field specifiers");
  }
  const values: Value[] = [];
  let rest = text;
  for (const [directive, skipped, width, conversion] of directives) {
    if (conversion ? !/^[c[]/.test(conversion) : LEADING_SPACE.test(directive))
      rest = rest.replace(LEADING_SPACE, "");
    if (LEADING_SPACE.test(directive)) continue;
    if (rest === "" && values.length === 0) return variables.length > 0 ? -1 : null;
    if (conversion === undefined) {
      if (rest[0] !== directive[0]) break;
      rest = rest.slice(1);
      continue;
    }
    const [pattern, convert] = fieldFor(conversion);
    const found = rest === "" ? undefined : pattern.exec(rest.slice(0, Number(width) || undefined))?.[0];
    if (found === undefined) break;
    if (!skipped) values.push(convert(found));
    rest = rest.slice(found.length);
  }
  if (variables.length === 0)
    return new PhpArray(Array.from({ length: wanted }, (_, at) => values[at] ?? null));
  for (const [index, value] of values.entries()) (variables[index] as Reference).value = value;
  return values.length;
}

export const functions: Builtins = {
  sscanf: builtin("string: string, format: string, ...vars: reference", (text, format, ...variables) =>
    scan(text, format, variables),
  ),
};
