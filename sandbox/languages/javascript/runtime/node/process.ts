import { STDOUT, type Stream } from "../../../../guest/output.ts";
import { NODE_VERSION } from "../../unit.ts";
import { ticks } from "../event-loop.ts";
import { exit } from "../lifecycle.ts";
import { apply } from "../originals.ts";
import { FOLDER, run } from "../run.ts";
import { elapsedMs } from "./clock.ts";
import { requireCallback, wrongType } from "./errors.ts";
import { Machine } from "./events.ts";
import { ReadStream } from "./read-stream.ts";
import { programStreams } from "./standard-streams.ts";
import { WriteStream } from "./write-stream.ts";

const EXECUTABLE = "/usr/bin/node";

const stdin = Object.assign(new ReadStream(programStreams[0]), { fd: 0 });
const stdout = new WriteStream(programStreams[1], 1);
const stderr = new WriteStream(programStreams[2], 2);

function setExitCode(code: unknown): void {
  const isUnset = code === undefined || code === null;
  const isInteger =
    (typeof code === "number" || (typeof code === "string" && code !== "")) && +code % 1 === 0;
  if (!isUnset && !isInteger) throw wrongType("code", "an integer", code);
  run.exitCode = isUnset ? undefined : +(code as number);
}

function hrtime(earlier: [number, number] = [0, 0]): [number, number] {
  const nanoseconds = Math.round(elapsedMs() * 1e6) - earlier[0] * 1e9 - earlier[1];
  return [Math.floor(nanoseconds / 1e9), nanoseconds % 1e9];
}
hrtime.bigint = (): bigint => BigInt(Math.round(elapsedMs() * 1e6));

export const process = Object.assign(new Machine(), {
  stdin,
  stdout,
  stderr,
  argv: [EXECUTABLE, `${FOLDER}/${run.programName}`, ...run.job.args],
  execArgv: [],
  execPath: EXECUTABLE,
  env: {},
  pid: 1,
  platform: "linux",
  arch: "x64",
  version: `v${NODE_VERSION}`,
  versions: { node: NODE_VERSION },
  cwd: () => FOLDER,
  openStdin: (): ReadStream => stdin.resume(),
  hrtime,
  uptime: () => elapsedMs() / 1000,
  /** An isolate cannot see its own heap. The answer's `usage` has the real figure. */
  memoryUsage: () => ({ rss: 0, heapTotal: 0, heapUsed: 0, external: 0, arrayBuffers: 0 }),
  emitWarning(warning: unknown): void {
    stderr.write(`Warning: ${warning}\n`);
  },
  exit(code?: unknown): never {
    if (code !== undefined) setExitCode(code);
    exit();
  },
  nextTick(callback: unknown, ...values: unknown[]): void {
    requireCallback(callback);
    ticks.add(() => apply(callback, undefined, values));
  },
});

Object.defineProperties(process, {
  exitCode: {
    __proto__: null,
    get: () => run.exitCode,
    set: setExitCode,
    enumerable: true,
  } as PropertyDescriptor,
  [Symbol.toStringTag]: { __proto__: null, value: "process" } as PropertyDescriptor,
});

const { write } = WriteStream.prototype;

run.process = {
  listens: (event) => process.listenerCount(event) > 0,
  emit: (event, ...values) => process.emit(event, ...values),
  redirect(stream: Stream, text: string): boolean {
    const target = stream === STDOUT ? stdout : stderr;
    if (target.write === write) return false;
    target.write(text);
    return true;
  },
};
