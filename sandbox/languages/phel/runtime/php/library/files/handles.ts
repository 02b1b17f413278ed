/** Open files and the standard streams. */
import { charge } from "../../../../../../guest/meter.ts";
import type { Job } from "../../../../../../guest/runtime.ts";
import { context, write, writeStream } from "../../../context.ts";
import { PhpResource } from "../../objects.ts";
import { chargeBytes, warn } from "../builtin.ts";
import { ensureFile, entryAt, File, Folder, givenFile } from "./tree.ts";

export class Stream extends PhpResource {
  isClosed = false;
  position = 0;
  /** As in C, the end is known only once a read has run into it. */
  isAtEnd = false;
  private readonly mode: string;
  protected contents: File;

  constructor(file: File, mode: string, id?: number) {
    super(id);
    this.contents = file;
    this.mode = mode;
  }

  get file(): File {
    return this.contents;
  }

  read(length = Infinity): string {
    if (!/[r+]/.test(this.mode)) return "";
    const bytes = this.file.bytes.slice(this.position, this.position + length);
    charge(bytes.length >> 3);
    this.position += bytes.length;
    this.isAtEnd ||= bytes.length < length;
    return bytes;
  }

  /** Up to and with `ending`, or nothing at the end. */
  readLine(limit = Infinity, ending = "\n"): string {
    const index = this.file.bytes.slice(0, this.position + limit).indexOf(ending, this.position);
    return this.read(index < 0 ? limit : index + ending.length - this.position);
  }

  write(bytes: string): number | false {
    if (!/[^rbt]/.test(this.mode))
      return warn(`Write of ${bytes.length} bytes failed with errno=9 Bad file descriptor`);
    const present = this.file.bytes;
    const start = this.mode.startsWith("a") ? present.length : this.position;
    this.position = start + bytes.length;
    if (start === present.length) this.file.bytes = present + bytes;
    else {
      chargeBytes(Math.max(present.length, this.position));
      this.file.bytes = present.slice(0, start).padEnd(start, "\0") + bytes + present.slice(this.position);
    }
    return bytes.length;
  }
}

/** Each REPL entry brings an input of its own. */
class StandardInput extends Stream {
  private job: Job | undefined;

  override get file(): File {
    if (this.job !== context.job) {
      const { job } = context;
      Object.assign(this, { job, contents: givenFile(() => job.stdin), position: 0, isAtEnd: false });
    }
    return this.contents;
  }
}

class Outlet extends Stream {
  private readonly send: (bytes: string) => void;

  constructor(send: (bytes: string) => void, id?: number) {
    super(new File(), "w", id);
    this.send = send;
  }

  override write(bytes: string): number {
    this.send(bytes);
    return bytes.length;
  }
}

/** Another handle on stdin, which can be closed by itself. */
class InputHandle extends Stream {
  override read(length?: number): string {
    return this.tracking(STDIN.read(length));
  }

  override readLine(limit?: number, ending?: string): string {
    return this.tracking(STDIN.readLine(limit, ending));
  }

  private tracking(bytes: string): string {
    this.position = STDIN.position;
    this.isAtEnd = STDIN.isAtEnd;
    return bytes;
  }
}

const outlet = (name: "stdout" | "stderr", id?: number): Stream =>
  new Outlet((bytes) => writeStream(name, bytes), id);

export const STDIN: Stream = new StandardInput(new File(), "r", 1);
export const STDOUT: Stream = outlet("stdout", 2);
export const STDERR: Stream = outlet("stderr", 3);

function openSpecial(path: string): Stream | undefined {
  const name = /^(?:php:\/\/|\/dev\/)(\w+)/i.exec(path)?.[1]?.toLowerCase();
  if (name === "stdin") return new InputHandle(new File(), "r");
  if (name === "stdout" || name === "stderr") return outlet(name);
  if (name === "output") return new Outlet(write);
  if (name === "input")
    return new Stream(
      givenFile(() => context.job.http?.body ?? ""),
      "r",
    );
  return name === "memory" || name === "temp" || name === "null" ? new Stream(new File(), "w+") : undefined;
}

export function open(path: string, mode: string): Stream | false {
  const special = openSpecial(path);
  if (special) return special;
  const fail = (reason: string): false => warn(`Failed to open stream: ${reason}`, path);
  if (/^\w+:\/\//.test(path)) return fail("A program has no network");
  if (!/^[rwaxc]/.test(mode)) return fail(`\`${mode}' is not a valid mode for fopen`);
  const present = entryAt(path);
  if (present instanceof Folder) return fail("Is a directory");
  if (present && mode.startsWith("x")) return fail("File exists");
  const file = mode.startsWith("r") ? present : ensureFile(path);
  if (!(file instanceof File)) return fail("No such file or directory");
  if (mode.startsWith("w")) file.bytes = "";
  return new Stream(file, mode);
}
