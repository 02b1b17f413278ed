/** One isolate with a language's runtime in it. It serves one submission and is then disposed of. */
import type { Context, Isolate, Reference, Script } from "isolated-vm";
import { type Ending, NOWHERE } from "../../ending.ts";
import type { Command } from "../../guest/runtime.ts";
import { CompileError, type Compiler, type Language, type Source } from "../../languages/language.ts";
import { ChannelReader } from "./channel-reader.ts";
import { Chunk } from "./chunks.ts";
import { ivm } from "./isolated-vm.ts";

/** What the run in progress hears from the guest. */
export interface BoxListener {
  /** The channel is full, and is rewound after this call. */
  drain(): void;
  halt(ending: Ending, steps: number): void;
  /** The isolate's thread will never come back. */
  wrecked(message: string): void;
}

export class Box {
  readonly language: Language;
  readonly memoryMb: number;
  readonly channel = new ChannelReader();
  listener: BoxListener | undefined;

  readonly #compiler: Compiler;
  readonly #isolate: Isolate;
  readonly #chunks = new Map<Chunk, Script>();
  readonly #units = new Map<string, { code: string; script: Script }>();
  #context: Context;
  #entry: Reference;

  constructor(language: Language, compiler: Compiler, memoryMb: number) {
    this.language = language;
    this.memoryMb = memoryMb;
    this.#compiler = compiler;
    this.#isolate = new ivm.Isolate({
      memoryLimit: memoryMb,
      onCatastrophicError: (message) => this.listener?.wrecked(message),
    });
    this.#context = this.#isolate.createContextSync();
    this.#entry = this.#boot();
  }

  /** isolated-vm disposes of an isolate by itself when it passes its memory limit. */
  get isDisposed(): boolean {
    return this.#isolate.isDisposed;
  }

  get heapBytes(): number {
    const heap = this.#isolate.getHeapStatisticsSync();
    return heap.used_heap_size + heap.externally_allocated_size;
  }

  /** Forgets everything that a run left behind, and keeps the compiled code. */
  refresh(): void {
    this.#entry.release();
    if (this.language.freshState === "context") {
      this.#context.release();
      this.#context = this.#isolate.createContextSync();
    }
    this.#entry = this.#boot();
  }

  /** The value of a source's compiled script, in a form that can be handed to the guest. */
  unit(source: Source): unknown {
    const key = `${source.role} ${source.name}`;
    let unit = this.#units.get(key);
    if (unit?.code !== source.code) {
      const script = this.#compileScript(this.#compiler(source), source.name);
      unit?.script.release();
      unit = { code: source.code, script };
      this.#units.set(key, unit);
    }
    return this.#evaluate(unit.script);
  }

  /** Runs on one of isolated-vm's own threads, which have deep stacks and leave this one free to supervise. */
  perform(...command: Command): Promise<number | undefined> {
    return this.#entry.apply(undefined, command, { arguments: { copy: true } }) as Promise<
      number | undefined
    >;
  }

  fillCodeCaches(): void {
    for (const chunk of this.#chunks.keys()) chunk.learnFrom(this.#isolate);
  }

  dispose(): void {
    if (!this.isDisposed) this.#isolate.dispose();
  }

  #boot(): Reference {
    const drain = (): void => {
      this.listener?.drain();
      this.channel.rewind();
    };
    const halt = (ending: Ending, steps: number): void => this.listener?.halt(ending, steps);
    const compile = (source: Source): unknown => {
      try {
        return this.unit(source);
      } catch (error) {
        if (error instanceof CompileError) return { compileError: error.details };
        throw error;
      }
    };
    const load = (name: string): unknown => this.#evaluate(this.#chunkScript(name));
    const boot: Reference = this.#chunkScript("main.js").runSync(this.#context, { reference: true });
    const memory = new ivm.ExternalCopy(this.channel.memory).copyInto({ release: true });
    const callbacks = [drain, halt, compile, load].map((callback) => new ivm.Callback(callback));
    const entry = boot.applySync(undefined, [memory, ...callbacks], { result: { reference: true } });
    boot.release();
    return entry as Reference;
  }

  #chunkScript(name: string): Script {
    const chunk = Chunk.named(this.language.runtime, name);
    const script = this.#chunks.get(chunk) ?? chunk.compileIn(this.#isolate);
    this.#chunks.set(chunk, script);
    return script;
  }

  #compileScript(code: string, filename: string): Script {
    try {
      return this.#isolate.compileScriptSync(code, { filename });
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
      // V8 has bounds of its own, on arguments for one. Its position is in generated code, so it is cut.
      throw new CompileError({
        type: "SyntaxError",
        message: error.message.replace(/ \[.*\]$/, ""),
        ...NOWHERE,
      });
    }
  }

  #evaluate(script: Script): unknown {
    const value: Reference = script.runSync(this.#context, { reference: true });
    return value.derefInto({ release: true });
  }
}
