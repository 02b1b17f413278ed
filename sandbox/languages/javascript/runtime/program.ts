/** Loads the program itself, and takes its value. */
import type { Unit } from "../unit.ts";
import { deferTicks, observe } from "./event-loop.ts";
import { uncaught, unhandledRejection } from "./lifecycle.ts";
import { evaluate, type Loaded, register } from "./modules.ts";
import { isPromise } from "./originals.ts";
import { run } from "./run.ts";

export function runProgram(unit: Unit): void {
  const program = register(unit, { isMain: true });
  load(program, () => {
    const wasAskedFor = program.returned !== undefined;
    settle(wasAskedFor ? program.returned : program.completion, (value) => {
      run.result = { value, wasAskedFor };
    });
  });
}

/** Evaluates a module, and calls `loaded` once its top level has run to its end. */
export function load(module: Loaded, loaded: () => void): void {
  const pending = evaluate(module);
  if (module.unit.imports) deferTicks();
  if (!pending) {
    loaded();
    return;
  }
  run.isLoading = true;
  const end = (next: (reason: unknown) => void) => (reason: unknown) => {
    run.isLoading = false;
    next(reason);
  };
  observe(pending, end(loaded), end(uncaught));
}

/** Hands on a value, or what it is a promise of. */
export function settle(value: unknown, settled: (value: unknown) => void): void {
  if (isPromise(value)) observe(value, settled, unhandledRejection);
  else settled(value);
}
