/** The part of the WebAssembly API that we use. TypeScript declares it only for browsers. */
declare namespace WebAssembly {
  type Imports = Record<string, Record<string, unknown>>;

  class Module {
    constructor(bytes: Uint8Array);
    static imports(module: Module): { module: string; name: string; kind: string }[];
    static customSections(module: Module, name: string): ArrayBuffer[];
  }

  class Instance {
    constructor(module: Module, imports: Imports);
    readonly exports: Record<string, unknown>;
  }

  class Memory {
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }

  class Global<Value = number> {
    value: Value;
  }

  class CompileError extends Error {}
  class LinkError extends Error {}
  class RuntimeError extends Error {}

  function validate(bytes: Uint8Array): boolean;

  /** What a module's own `throw` is to JavaScript. */
  class Exception {}

  /** An import that may return a promise, which suspends the stack that called it. */
  class Suspending {
    constructor(implementation: (...parameters: never[]) => unknown);
  }

  /** Makes an export run on a stack of its own. It starts at once, and settles in a promise job. */
  function promising<Parameters extends unknown[], Result>(
    exported: (...parameters: Parameters) => Result,
  ): (...parameters: Parameters) => Promise<Result>;
}
