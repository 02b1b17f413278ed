/** What a language gives the sandbox on the host's side. Its other half is a `Runtime`, in the isolate. */
import type { RunError } from "../run.ts";

export interface Source {
  code: string;
  /** Becomes the script's file name, which is how stack frames are told apart. */
  name: string;
  /** The host compiles the first three; a runtime asks for the others while the program runs. */
  role: "program" | "test" | "entry" | "module" | "eval";
}

/**
 * Turns a source into a metered JavaScript script, or throws a `CompileError`. It runs in the worker, on the
 * run's clock and under the watchdog. The script's value is the unit that the language's runtime is handed.
 */
export type Compiler = (source: Source) => string;

export class CompileError extends Error {
  readonly details: RunError;

  constructor(details: RunError) {
    super(details.message);
    this.details = details;
  }
}

export interface Language {
  name: string;
  version: string;
  /** Lower case, with the dot. The first names the program's own file. */
  extensions: readonly string[];
  /** The folder under `languages/` whose `runtime/index.ts` runs inside the isolate. */
  runtime: string;
  /**
   * What is made anew for each run of a submission. A program that can reach JavaScript's globals needs a new
   * context; for any other, a new instance of the runtime is as fresh and costs far less.
   */
  freshState: "context" | "runtime";
  /** A typical small program. What it makes V8 compile goes into the runtime's code cache. */
  warmUp: string;
  /** A function, so that only workers pay for loading a compiler. */
  loadCompiler(): Promise<Compiler>;
  /** For the REPL: whether the text so far needs more lines. A language without it has no REPL. */
  needsMoreLines?(entry: string): boolean;
}
