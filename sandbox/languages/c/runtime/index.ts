/** Runs a compiled C or C++ program inside the isolate. Each run has an instance of its own. */
import { type Ending, failure, NOWHERE } from "../../../ending.ts";
import { isAllocationFailure } from "../../../guest/engine-errors.ts";
import { useStructuredStacks } from "../../../guest/frames.ts";
import { defineRuntime, type Job, type Units } from "../../../guest/runtime.ts";
import { exceed } from "../../../guest/state.ts";
import type { Location } from "../../../run.ts";
import { haltWhenDone } from "../../../wasm/runtime/endings.ts";
import { unusableCode } from "../executable.ts";
import { Machine } from "./machine.ts";

useStructuredStacks();

/** The host keeps an isolate only for as long as the executable stays the same. */
let module: WebAssembly.Module | undefined;
let machine: Machine | undefined;

function start(job: Job, { program, test }: Units<unknown>): undefined {
  module ??= new WebAssembly.Module(program as Uint8Array);
  machine = new Machine(module, job, test !== undefined);
  return haltWhenDone(machine.run(), explain);
}

function explain(thrown: unknown): Ending {
  if (isAllocationFailure(thrown)) exceed("memoryMb");
  if (machine) return machine.explain(thrown);
  if (thrown instanceof WebAssembly.CompileError || thrown instanceof WebAssembly.LinkError)
    return failure("compile_error", unusableCode(thrown.message));
  throw thrown;
}

/** The harness asks for this just before a limit ends the run, which is the last moment to save the output. */
function locate(): Location {
  machine?.saveOutput();
  return machine?.locate(new Error()) ?? NOWHERE;
}

export default defineRuntime({
  prepare() {
    machine = undefined;
  },
  start,
  explain,
  locate,
  filesIn: (folder) => machine?.filesIn(folder) ?? [],
  meter: { stepsUsed: () => machine?.fuel.stepsUsed ?? 0, stop: () => machine?.fuel.stop() },
});
