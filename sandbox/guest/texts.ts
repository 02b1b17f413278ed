/**
 * Loading code without letting the host into the isolate. Whenever the host compiles or runs a script there,
 * isolated-vm runs the waiting promise jobs and takes the unhandled rejections, even in the middle of a
 * function. So while a program may have promises, its runtime asks for text and evaluates that by itself.
 */
import { CompileError, type Source } from "../languages/language.ts";
import type { RunError } from "../run.ts";
import { host } from "./host.ts";

/** Gives the script for a chunk of the runtime, by its name, or for a source. */
export type TextSupply = (wanted: string | Source) => string | { compileError: RunError };

/** The main chunk's parameter, which the build makes `lazily` call. */
declare let require: (name: string) => object;

// biome-ignore lint/security/noGlobalEval: taken before a program can replace it, and given only our own scripts
const evaluate = eval;
const { create } = Object;

/** Call it before any chunk is loaded. Text has no code cache, so leave it out for a program without promises. */
export function loadChunksAsText(supply: TextSupply): void {
  const chunks: Record<string, object> = create(null);
  chunks["./main.js"] = require("./main.js");
  require = (name) => {
    if (chunks[name]) return chunks[name];
    const exports = create(null);
    chunks[name] = exports;
    try {
      evaluate(supply(name) as string)(exports, require, host);
    } catch (error) {
      delete chunks[name];
      throw error;
    }
    return exports;
  };
}

/** As `compile`. The script's frames have the source's name, URL-encoded, as their `sourceURL`. */
export function compileAsText<Unit>(supply: TextSupply, source: Source): Unit {
  const script = supply(source);
  if (typeof script !== "string") throw new CompileError(script.compileError);
  return evaluate(script);
}
