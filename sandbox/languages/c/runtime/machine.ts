/** One run of a program: its instance, its process, and the ways in which it can end. */
import { type Ending, failure, NOWHERE, type WrittenFile } from "../../../ending.ts";
import { outputBytesLeft, STDOUT, writeBuffer } from "../../../guest/output.ts";
import type { Job } from "../../../guest/runtime.ts";
import { exceed, halt, state } from "../../../guest/state.ts";
import { MEBIBYTE } from "../../../limits.ts";
import { type Location, type RunError, TEST_FILE } from "../../../run.ts";
import { exitEnding } from "../../../wasm/runtime/endings.ts";
import { Fuel, METER_IMPORTS } from "../../../wasm/runtime/fuel.ts";
import { MemoryBound } from "../../../wasm/runtime/memory-bound.ts";
import { filesIn, startProcess } from "../../../wasm/runtime/process.ts";
import { LinearMemory } from "../../../wasm/system/memory.ts";
import type { Process } from "../../../wasm/system/process.ts";
import { openRoot } from "../../../wasm/system/wasi-files.ts";
import { wasiImports } from "../../../wasm/system/wasi-imports.ts";
import { CALL_ROOM, CALL_STACK_MB, STACK_START, STATIC_START, STEP_NS } from "../executable.ts";
import { type Crash, crashOf, reportedCrash, STACK_OVERFLOW } from "./crashes.ts";
import { locateIn } from "./places.ts";

/** What unwinding and recording a throw take. */
const THROW_STEPS = 1_000;
/** Calls get a little more than the memory limit, since their frames are overestimated. */
const CALL_ROOM_SHARE = 1.25;

/** The C library keeps this much of any buffer for `ungetc`, so none is left for output. */
const UNBUFFERED = 8;

interface Exports {
  memory: WebAssembly.Memory;
  __stack_pointer: WebAssembly.Global;
  [CALL_ROOM]: WebAssembly.Global;
  [STATIC_START]: WebAssembly.Global;
  _start(): void;
  unwrittenOutput(): number;
  outputBufferSize(): number;
  terminate?(): void;
}

export class Machine {
  readonly fuel: Fuel;
  readonly #module: WebAssembly.Module;
  readonly #exports: Exports;
  readonly #memory: LinearMemory;
  readonly #bound: MemoryBound;
  readonly #process: Process;
  readonly #hasTest: boolean;
  readonly #outputPointers: number;
  #heapEnd: number;
  #lastThrow: Error | undefined;
  #maySaveOutput: boolean;

  constructor(module: WebAssembly.Module, job: Job, hasTest: boolean) {
    this.#module = module;
    this.#hasTest = hasTest;
    // An interactor must not judge words that a real one would never have heard.
    this.#maySaveOutput = job.arrival !== "pipe";
    const instance = new WebAssembly.Instance(module, {
      ...wasiImports(module, () => this.#process),
      ...METER_IMPORTS,
      phasebox: this.#libraryImports(),
    });
    this.#exports = instance.exports as unknown as Exports;
    this.#outputPointers = this.#exports.unwrittenOutput();
    this.#memory = new LinearMemory(this.#exports.memory);
    // A person should see each prompt and each line at once.
    if (job.arrival === "terminal") this.#memory.setWord(this.#exports.outputBufferSize(), UNBUFFERED);
    this.fuel = new Fuel(instance);
    this.#heapEnd = this.#memory.bytes.length;
    this.#bound = new MemoryBound(this.#memory, this.#exports[STATIC_START].value, () => this.#heapEnd);
    const exit = (code: number): never => halt(this.#exitEnding(code, this.locate(new Error())));
    this.#process = startProcess(job, {
      memory: this.#memory,
      fuel: this.fuel,
      bound: this.#bound,
      stepNs: STEP_NS,
      exit,
    });
    openRoot(this.#process);
  }

  async run(): Promise<Ending> {
    const limit = state.limits.memoryMb * MEBIBYTE;
    const { __stack_pointer: stackPointer, [CALL_ROOM]: callRoom, _start: start, terminate } = this.#exports;
    stackPointer.value = Math.min(STACK_START + limit, this.#exports[STATIC_START].value);
    callRoom.value = Math.min(CALL_ROOM_SHARE * limit, CALL_STACK_MB * MEBIBYTE);
    this.fuel.start();
    this.#bound.check();
    try {
      await WebAssembly.promising(start)();
    } catch (thrown) {
      if (!(thrown instanceof WebAssembly.Exception && terminate && this.#lastThrow)) throw thrown;
      await WebAssembly.promising(terminate)();
    }
    return this.#exitEnding(0, NOWHERE);
  }

  explain(thrown: unknown): Ending {
    const { __stack_pointer: stackPointer, [CALL_ROOM]: callRoom } = this.#exports;
    // A function that calls no other uses the stack below the pointer without moving it.
    const hasOverflowed = callRoom.value < 0 || stackPointer.value < 2 * STACK_START;
    const crash = hasOverflowed ? STACK_OVERFLOW : crashOf(thrown);
    return this.#crashEnding(crash, thrown instanceof Error ? thrown : new Error());
  }

  locate(error: Error): Location {
    return locateIn(this.#module, error);
  }

  filesIn(folder: string): WrittenFile[] {
    return filesIn(this.#process, folder);
  }

  /** Writes what the program has printed and not yet flushed, which a real crash would lose. */
  saveOutput(): void {
    if (!this.#maySaveOutput) return;
    this.#maySaveOutput = false;
    const [end, start] = [0, 4].map((offset) => this.#memory.word(this.#outputPointers + offset));
    if (!start || !this.#printsToStdout()) return;
    writeBuffer(STDOUT, this.#memory.bytes.subarray(start, end).subarray(0, outputBytesLeft()));
  }

  /** The program may have closed it, or sent it to a file. */
  #printsToStdout(): boolean {
    try {
      return this.#process.descriptors.get(1).isPipe;
    } catch {
      return false;
    }
  }

  #libraryImports(): Record<string, unknown> {
    return {
      crash: (type: number, cause: number, detail: number): never => {
        const text = (address: number): string => this.#memory.text(address);
        const crash = reportedCrash(text(type), text(cause), text(detail));
        halt(
          this.#crashEnding(crash, (crash.type === "UncaughtException" && this.#lastThrow) || new Error()),
        );
      },
      outOfMemory: (): never => exceed("memoryMb"),
      growHeap: (end: number): void => {
        this.#bound.grow(end >>> 0);
        this.#heapEnd = Math.max(this.#heapEnd, end >>> 0);
      },
      noteThrow: (): void => {
        this.fuel.charge(THROW_STEPS);
        this.#lastThrow = new Error();
      },
    };
  }

  #crashEnding({ exitCode, ...described }: Crash, where: Error): Ending {
    this.saveOutput();
    const error: RunError = { ...described, ...this.locate(where) };
    const isFailedCheck = this.#hasTest && error.type === "AssertionError" && error.file === TEST_FILE;
    const assertions = [{ name: `line ${error.line}`, passed: false, message: error.message }];
    return { ...failure("runtime_error", error), exitCode, ...(isFailedCheck && { assertions }) };
  }

  /** Test code passes or fails by its own exit code. An exit from within the program decides nothing. */
  #exitEnding(code: number, at: Location): Ending {
    const ending = exitEnding(code, at);
    if (!this.#hasTest) return ending;
    if (at.line !== null && at.file !== TEST_FILE) return { ...ending, exitedEarly: true };
    const { error } = ending;
    return {
      ...ending,
      assertions: [{ name: "main", passed: !error, ...(error && { message: error.message }) }],
    };
  }
}
