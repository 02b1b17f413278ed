/** Finds what `php/NAME` means, loading only the topic that has it. No lookup charges steps. */
import type { PhpFunction } from "../../natives.ts";
import type { Value } from "../../values/value.ts";
import type { PhpClass } from "../objects.ts";
import type { Reference } from "../ownership.ts";

/** `name` is in lower case. `echo`, `print`, `exit`, `die`, `empty`, `isset` and `array` count as functions. */
export function findFunction(_name: string): PhpFunction | undefined {
  return undefined;
}

export function findConstant(_name: string): Value | undefined {
  return undefined;
}

/** A superglobal such as `$_GET`: the same `Reference` each time, because `php/aset` writes to it. */
export function findVariable(_name: string): Reference | undefined {
  return undefined;
}

/** `name` is in lower case, with no leading backslash. Exceptions and `stdClass` are not the library's. */
export function findClass(_name: string): PhpClass | undefined {
  return undefined;
}

/** Every name as it is written, for spelling hints and the docs. It may load every topic. */
export function listNames(): { functions: string[]; constants: string[]; classes: string[] } {
  return { functions: [], constants: [], classes: [] };
}
