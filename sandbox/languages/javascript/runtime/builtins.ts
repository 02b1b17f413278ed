/** The modules of Node's that a program can load. */
import { lazily } from "../../../guest/lazily.ts";
import { console } from "./console.ts";

const core = () => lazily(import("./node/core.ts"));
const fs = () => lazily(import("./node/fs.ts")).fs;
const assertions = () => lazily(import("./node/assert.ts")).sharedAssert();

const BUILTINS: Record<string, () => unknown> = Object.setPrototypeOf(
  {
    assert: assertions,
    "assert/strict": () => assertions().strict,
    buffer: () => lazily(import("./node/buffer.ts")).bufferModule,
    console: () => console,
    events: () => core().EventEmitter,
    fs,
    "fs/promises": () => fs().promises,
    os: () => core().os,
    path: () => lazily(import("./node/path.ts")).path,
    perf_hooks: () => ({ performance: core().performance }),
    process: () => core().process,
    readline: () => core().readline,
    "readline/promises": () => core().readline.promises,
    test: () => lazily(import("./node/test-report.ts")).sharedTest(),
    timers: () => lazily(import("./node/timers.ts")).timers,
    "timers/promises": () => lazily(import("./node/timers.ts")).timers.promises,
    url: () => lazily(import("./node/path.ts")).url,
    util: () => lazily(import("./node/util.ts")).util,
  },
  null,
);

export function builtin(name: string): unknown {
  return BUILTINS[name]?.();
}

export function builtinNames(): string[] {
  return Object.keys(BUILTINS);
}
