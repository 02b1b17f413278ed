/** The host's end of `guest/texts.ts`: scripts as plain text, made without touching the isolate. */
import { readFileSync } from "node:fs";
import type { TextSupply } from "../../guest/texts.ts";
import { CompileError, type Compiler, type Language, type Source } from "../../languages/language.ts";
import type { Box } from "./box.ts";
import { ivm } from "./isolated-vm.ts";

const chunks = new Map<string, string>();
/** Each serves all the runs of a submission, so that its files are compiled once. */
const supplies = new WeakMap<Box, TextSupply>();
const compilers = new Map<Language, Compiler>();

export async function textSupplyFor(box: Box): Promise<TextSupply> {
  const { language } = box;
  const compiler = compilers.get(language) ?? (await language.loadCompiler());
  compilers.set(language, compiler);
  // A callback arrives in the isolate as a plain function.
  const supply =
    supplies.get(box) ?? (new ivm.Callback(createSupply(language, compiler)) as unknown as TextSupply);
  supplies.set(box, supply);
  return supply;
}

function createSupply({ runtime }: Language, compiler: Compiler): TextSupply {
  const latest = new Map<string, { code: string; script: string }>();

  function scriptOf(source: Source): string {
    const key = `${source.role} ${source.name}`;
    const known = latest.get(key);
    if (known?.code === source.code) return known.script;
    const script = `${compiler(source)}\n//# sourceURL=${encodeURIComponent(source.name.toWellFormed())}`;
    latest.set(key, { code: source.code, script });
    return script;
  }

  return (wanted) => {
    try {
      return typeof wanted === "string" ? chunkText(`${runtime}/${wanted}`) : scriptOf(wanted);
    } catch (error) {
      if (error instanceof CompileError) return { compileError: error.details };
      throw error;
    }
  };
}

function chunkText(path: string): string {
  const text = chunks.get(path) ?? readFileSync(new URL(`../runtimes/${path}`, import.meta.url), "latin1");
  chunks.set(path, text);
  return text;
}
