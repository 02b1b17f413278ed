/** A WebAssembly module, taken apart as far as our rewrites need. */
import { Reader, signed, UnsupportedError } from "./bytes.ts";
import { editCode, type Instruction, type Mark, OPCODE, TYPE } from "./instructions.ts";

export const KINDS = ["function", "table", "memory", "global", "tag"] as const;
export type Kind = (typeof KINDS)[number];

export interface FunctionType {
  parameters: number[];
  results: number[];
}

export interface Import {
  module: string;
  name: string;
}

export interface ImportedFunction extends Import {
  type: number;
}

/** Any import that is not a function. */
export interface OtherImport extends Import {
  kind: Exclude<Kind, "function">;
  description: Uint8Array;
}

export interface DefinedFunction {
  type: number;
  locals: { count: number; type: number }[];
  /** With its closing `end`. */
  code: Uint8Array;
  /** Places in `code`, in order, which `editFunction` keeps on their instructions. */
  marks?: Mark[];
}

export interface Bounds {
  minimum: number;
  maximum?: number;
}

export interface Global {
  type: number;
  isMutable: boolean;
  /** A constant expression, with its closing `end`. */
  initial: Uint8Array;
}

export interface Export {
  name: string;
  kind: Kind;
  index: number;
}

/** Functions that are put in the first table, from a constant `offset` on. */
export interface Element {
  offset: number;
  functions: number[];
}

export interface Module {
  types: FunctionType[];
  /** These are numbered first, then `functions`. */
  importedFunctions: ImportedFunction[];
  otherImports: OtherImport[];
  functions: DefinedFunction[];
  tables: (Bounds & { type: number })[];
  /** In pages. */
  memories: Bounds[];
  globals: Global[];
  exports: Export[];
  start: number | undefined;
  elements: Element[];
  /** Sections that no rewrite looks into, as they were read. */
  tags: Uint8Array | undefined;
  dataCount: Uint8Array | undefined;
  data: Uint8Array | undefined;
  /** For each function, a byte that tells V8 how to compile it. */
  hints?: number[];
  /** They may hold function numbers and code offsets, which a rewrite does not update. */
  customSections: { name: string; content: Uint8Array }[];
}

export const PAGE_BYTES = 64 * 1024;

export function typeIndexOf(module: Module, wanted: FunctionType): number {
  const key = ({ parameters, results }: FunctionType): string => `${parameters}/${results}`;
  const index = module.types.findIndex((type) => key(type) === key(wanted));
  return index >= 0 ? index : module.types.push(wanted) - 1;
}

export function typeOfFunction({ types, importedFunctions, functions }: Module, index: number): FunctionType {
  const { type = -1 } = importedFunctions[index] ?? functions[index - importedFunctions.length] ?? {};
  return types[type] ?? missing(`function ${index}`);
}

export function exportedIndex(module: Module, kind: Kind, name: string): number {
  return (
    module.exports.find((one) => one.kind === kind && one.name === name)?.index ?? missing(`${kind} ${name}`)
  );
}

export function importedGlobalCount(module: Module): number {
  return module.otherImports.filter(({ kind }) => kind === "global").length;
}

/** Gives the new global's index. */
export function addGlobal(module: Module, global: Global): number {
  return importedGlobalCount(module) + module.globals.push(global) - 1;
}

/** Gives the new function's index. */
export function addFunction(module: Module, type: FunctionType, code: number[]): number {
  const defined = {
    type: typeIndexOf(module, type),
    locals: [],
    code: Uint8Array.from([...code, OPCODE.end]),
  };
  return module.importedFunctions.length + module.functions.push(defined) - 1;
}

/** Gives the new local's index. */
export function addLocal(module: Module, { type: own, locals }: DefinedFunction, type: number): number {
  const parameters = module.types[own]?.parameters.length ?? missing(`type ${own}`);
  const index = locals.reduce((sum, { count }) => sum + count, parameters);
  locals.push({ count: 1, type });
  return index;
}

export function editFunction(defined: DefinedFunction, visit: (instruction: Instruction) => void): void {
  defined.code = editCode(defined.code, visit, defined.marks);
}

export function constantGlobal(value: number): Global {
  const initial = Uint8Array.from([OPCODE.i32Const, ...signed(value), OPCODE.end]);
  return { type: TYPE.i32, isMutable: false, initial };
}

export function constantOf(expression: Uint8Array): number {
  const reader = new Reader(expression);
  if (reader.byte() !== OPCODE.i32Const)
    throw new UnsupportedError("A WebAssembly expression is not a plain constant");
  return reader.signed();
}

function missing(what: string): never {
  throw new Error(`The WebAssembly module has no ${what}`);
}
