/** Everything that an isolate can ask of its worker. These are plain functions: no `Reference` gets in. */
import type { Ending } from "../ending.ts";
import { CompileError, type Source } from "../languages/language.ts";
import type { RunError } from "../run.ts";
import { hasOwn } from "./originals.ts";

export interface Host {
  memory: SharedArrayBuffer;
  /** Empties the channel. */
  drain(): void;
  /** Makes this the run's result, whatever the guest does afterwards. */
  halt(ending: Ending, steps: number): void;
  compile(source: Source): unknown;
}

/** A parameter of the function that the build wraps around each runtime. */
declare const sandboxHost: Host;

export const host: Host = sandboxHost;

/** Has the language's compiler make a unit of one more source, such as an imported file. */
export function compile<Unit extends object>(source: Source): Unit {
  const unit = host.compile(source) as Unit;
  if (hasOwn(unit, "compileError")) throw new CompileError((unit as { compileError: RunError }).compileError);
  return unit;
}
