/** `fs` over the standard streams and the files in memory. */
import { lazily } from "../../../../guest/lazily.ts";
import { STDERR, STDOUT } from "../../../../guest/output.ts";
import { inputOutput } from "../event-loop.ts";
import {
  bytesOf,
  type Content,
  contentOf,
  decoded,
  type Encoding,
  print,
  Reader,
  standardInput,
} from "./content.ts";
import { type Callback, requireCallback } from "./errors.ts";
import type { ReadStream, WriteStream } from "./streams.ts";

type Options = Encoding | { encoding?: Encoding; flag?: string; flags?: string; fd?: number };
type Writer = (content: Content) => void;

const streams = () => lazily(import("./core.ts"));
const disk = () => lazily(import("./disk.ts"));

/** By descriptor. */
const opened: (Reader | Writer | undefined)[] = [
  standardInput,
  (content) => print(STDOUT, content),
  (content) => print(STDERR, content),
];

function descriptorOf(file: unknown): number | undefined {
  if (typeof file === "number") return file;
  const device = /^\/dev\/std(in|out|err)$|^\/(?:dev|proc\/self)\/fd\/([012])$/.exec(`${file}`);
  if (!device) return undefined;
  return device[1] ? ["in", "out", "err"].indexOf(device[1]) : Number(device[2]);
}

function readerOf(file: unknown): Reader {
  const descriptor = descriptorOf(file);
  if (descriptor === undefined) return new Reader(() => disk().read(file));
  const reader = opened[descriptor];
  if (reader instanceof Reader) return reader;
  throw disk().systemError("EBADF", "read");
}

function writerOf(file: unknown, flag = "w"): Writer {
  const descriptor = descriptorOf(file);
  if (descriptor === undefined) return disk().writer(file, { keep: flag.startsWith("a") });
  const writer = opened[descriptor];
  if (typeof writer === "function") return writer;
  throw disk().systemError("EBADF", "write");
}

function settingsOf(options: Options): Exclude<Options, Encoding> {
  return typeof options === "object" && options !== null ? options : { encoding: options };
}

function readFileSync(file: unknown, options?: Options): string | Buffer {
  return decoded(readerOf(file).takeRest(), settingsOf(options).encoding);
}

function writeFileSync(file: unknown, data: unknown, options?: Options): void {
  const { encoding, flag } = settingsOf(options);
  writerOf(file, flag)(contentOf(data, encoding));
}

function appendFileSync(file: unknown, data: unknown, options?: Options): void {
  writeFileSync(file, data, { flag: "a", ...settingsOf(options) });
}

function openSync(path: unknown, flag = "r"): number {
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined) return descriptor;
  if (flag !== "r" && flag !== "rs") return opened.push(writerOf(path, flag)) - 1;
  const content = disk().read(path);
  return opened.push(new Reader(() => content)) - 1;
}

function closeSync(descriptor: number): void {
  if (descriptor > 2) opened[descriptor] = undefined;
}

type Range = { offset?: number; length?: number; position?: number | null };

function readSync(
  descriptor: number,
  buffer: ArrayBufferView,
  start?: number | Range,
  length?: number,
  position?: number | null,
): number {
  const range = typeof start === "object" && start !== null ? start : { offset: start, length, position };
  const target = (contentOf(buffer) as Uint8Array).subarray(range.offset ?? 0);
  // A pipe has no positions.
  const at = descriptor > 0 && Number(range.position ?? -1) >= 0 ? Number(range.position) : undefined;
  const bytes = readerOf(descriptor).take(Math.min(range.length ?? target.length, target.length), at);
  target.set(bytes);
  return bytes.length;
}

function writeSync(
  descriptor: number,
  data: unknown,
  offset?: number | null,
  length?: number | string,
): number {
  let content = contentOf(data, length);
  if (typeof data !== "string")
    content = bytesOf(content)
      .subarray(offset ?? 0)
      .subarray(0, length as number | undefined);
  writerOf(descriptor)(content);
  return sizeOf(content);
}

function sizeOf(content: Content): number {
  return typeof content === "string" && /[^\0-\x7f]/.test(content) ? bytesOf(content).length : content.length;
}

function existsSync(path: unknown): boolean {
  return typeof path === "string" && (descriptorOf(path) !== undefined || disk().kindOf(path) !== undefined);
}

function statSync(file: unknown) {
  const descriptor = descriptorOf(file);
  const kind = descriptor === undefined ? disk().kindOf(file) : "file";
  if (!kind) throw disk().systemError("ENOENT", "stat", file);
  const size = kind === "file" ? readerOf(file).take(Number.POSITIVE_INFINITY, 0).length : 0;
  return { size, isFile: () => kind === "file", isDirectory: () => kind === "folder" };
}

function accessSync(path: unknown): void {
  if (!existsSync(path)) throw disk().systemError("ENOENT", "access", path);
}

/** Each has a form that ends in `Sync`, one that takes a callback, and one that gives a promise. */
const operations = {
  access: accessSync,
  appendFile: appendFileSync,
  mkdir: (path: unknown, options?: { recursive?: boolean }) =>
    disk().makeFolder(path, options?.recursive ?? false),
  readdir: (path: unknown) => disk().list(path),
  readFile: readFileSync,
  stat: statSync,
  unlink: (path: unknown) => disk().remove(path),
  writeFile: writeFileSync,
} as Record<string, Callback>;

function withCallback(operation: Callback): Callback {
  return (...values) => {
    const callback = values.pop();
    requireCallback(callback);
    inputOutput.add(() => {
      let outcome: unknown[];
      try {
        outcome = [null, operation(...values)];
      } catch (error) {
        outcome = [error];
      }
      callback(...outcome);
    });
  };
}

function withPromise(operation: Callback): Callback {
  return (...values) =>
    new Promise((resolve, reject) => {
      withCallback(operation)(...values, (error: unknown, result: unknown) =>
        error ? reject(error) : resolve(result),
      );
    });
}

export const fs: Record<string, unknown> & { promises: Record<string, Callback> } = {
  promises: {},
  closeSync,
  existsSync,
  fstatSync: statSync,
  openSync,
  readSync,
  writeSync,
  createReadStream(path: unknown, options?: Options): ReadStream {
    const { encoding, fd } = settingsOf(options);
    const stream = new (streams().ReadStream)(readerOf(fd ?? path));
    return encoding ? stream.setEncoding(encoding) : stream;
  },
  createWriteStream(path: unknown, options?: Options): WriteStream {
    const { flags, fd } = settingsOf(options);
    return new (streams().WriteStream)(writerOf(fd ?? path, flags));
  },
};

for (const [name, operation] of Object.entries(operations)) {
  fs[`${name}Sync`] = operation;
  fs[name] = withCallback(operation);
  fs.promises[name] = withPromise(operation);
}
