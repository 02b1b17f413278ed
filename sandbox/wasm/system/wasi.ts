/** The calls of WASI preview 1 on descriptors, clocks and the process. They keep its names. */
import { encodeUtf8 } from "../../guest/utf8.ts";
import { fail } from "./errors.ts";
import { File, Folder } from "./file-system.ts";
import { BYTES_PER_STEP, type Process, type SystemCall } from "./process.ts";

export const WASI_MODULE = "wasi_snapshot_preview1";

const FILE_TYPE = { unknown: 0, folder: 3, file: 4 };
const APPEND_FLAG = 1;
const REAL_TIME_CLOCK = 0;
const MONOTONIC_CLOCK = 1;
const MOST_BUFFERS = 1_024;

export function fileTypeOf(target: object): number {
  if (target instanceof Folder) return FILE_TYPE.folder;
  return target instanceof File ? FILE_TYPE.file : FILE_TYPE.unknown;
}

/** Calls `transfer` on each buffer of a list until one is left short, and stores the total. */
function forBuffers(
  process: Process,
  [list, count, total]: [list: number, count: number, total: number],
  transfer: (buffer: Uint8Array, done: number) => number,
): void {
  const { memory } = process;
  if (count >>> 0 > MOST_BUFFERS) fail("invalid");
  let done = 0;
  for (let entry = list; entry < list + 8 * count; entry += 8) {
    const buffer = memory.span(memory.word(entry), memory.word(entry + 4));
    const moved = buffer.length > 0 ? transfer(buffer, done) : 0;
    done += moved;
    if (moved < buffer.length) break;
  }
  process.charge(count + Math.floor(done / BYTES_PER_STEP));
  memory.setWord(total, done);
}

function read(
  process: Process,
  descriptor: number,
  list: number,
  count: number,
  total: number,
  at?: number,
): void {
  const file = process.descriptors.get(descriptor);
  forBuffers(process, [list, count, total], (buffer, done) => {
    // A pipe might wait for more, though the program has enough to go on with.
    if (done > 0 && file.isPipe) return 0;
    const bytes = file.read(buffer.length, at === undefined ? at : at + done);
    buffer.set(bytes);
    return bytes.length;
  });
}

function write(
  process: Process,
  descriptor: number,
  list: number,
  count: number,
  total: number,
  at?: number,
): void {
  const file = process.descriptors.get(descriptor);
  forBuffers(process, [list, count, total], (buffer, done) => {
    file.write(buffer, process.files, at === undefined ? at : at + done);
    return buffer.length;
  });
  if (file.target instanceof File)
    file.target.modified = process.clock.startSeconds + process.clock.elapsedNs() / 1e9;
}

function positionOf(offset: bigint): number {
  return offset < 0n ? fail("invalid") : Number(offset);
}

function measureStrings({ memory }: Process, strings: string[], count: number, size: number): void {
  memory.setWord(count, strings.length);
  memory.setWord(size, encodeUtf8(strings.join("")).length + strings.length);
}

function copyStrings({ memory }: Process, strings: string[], pointers: number, buffer: number): void {
  let address = buffer;
  for (const [index, text] of strings.entries()) {
    memory.setWord(pointers + 4 * index, address);
    address += memory.setText(address, text);
  }
}

export const WASI_CALLS = {
  args_sizes_get: (process, count: number, size: number) =>
    measureStrings(process, process.args, count, size),
  args_get: (process, pointers: number, buffer: number) =>
    copyStrings(process, process.args, pointers, buffer),
  environ_sizes_get: (process, count: number, size: number) =>
    measureStrings(process, process.environment, count, size),
  environ_get: (process, pointers: number, buffer: number) =>
    copyStrings(process, process.environment, pointers, buffer),
  proc_exit: (process, code: number) => process.exit(code),

  clock_res_get: ({ memory }, _clock: number, result: number) => memory.setLong(result, 1),
  clock_time_get({ clock, memory }, id: number, _precision: bigint, result: number) {
    const start = id === REAL_TIME_CLOCK ? BigInt(clock.startSeconds) * 1_000_000_000n : 0n;
    const passed = id === REAL_TIME_CLOCK || id === MONOTONIC_CLOCK ? clock.elapsedNs() : clock.workedNs();
    memory.setLong(result, start + BigInt(Math.round(passed)));
  },
  random_get(process, address: number, length: number) {
    const bytes = process.memory.span(address, length);
    process.charge(bytes.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = process.randomWord();
  },

  fd_read: (process, descriptor: number, list: number, count: number, total: number) =>
    read(process, descriptor, list, count, total),
  fd_pread: (process, descriptor: number, list: number, count: number, offset: bigint, total: number) =>
    read(process, descriptor, list, count, total, positionOf(offset)),
  fd_write: (process, descriptor: number, list: number, count: number, total: number) =>
    write(process, descriptor, list, count, total),
  fd_pwrite: (process, descriptor: number, list: number, count: number, offset: bigint, total: number) =>
    write(process, descriptor, list, count, total, positionOf(offset)),
  fd_seek: ({ descriptors, memory }, descriptor: number, offset: bigint, origin: number, result: number) =>
    memory.setLong(result, descriptors.get(descriptor).seek(Number(offset), origin)),
  fd_close: ({ descriptors }, descriptor: number) => descriptors.close(descriptor),
  fd_sync: ({ descriptors }, descriptor: number) => void descriptors.get(descriptor),
  fd_fdstat_get({ descriptors, memory }, descriptor: number, result: number) {
    const { target, access } = descriptors.get(descriptor);
    const status = memory.span(result, 24);
    // Every right is granted here. What a descriptor may do is checked when it is used.
    status.fill(0, 0, 8).fill(0xff, 8);
    status[0] = fileTypeOf(target);
    status[2] = access.appends ? APPEND_FLAG : 0;
  },
} satisfies Record<string, SystemCall>;
