/** As much of Node's streams as standard input, standard output and files need. */
import { inputOutput, ticks } from "../event-loop.ts";
import { MACHINERY } from "../run.ts";
import { bytesOf, type Content, contentOf, decoded, type Encoding, type Reader } from "./content.ts";
import type { Callback } from "./errors.ts";
import { EventEmitter, Feed } from "./events.ts";

/** An emitter that is the runtime's own, and so no result of the program's. */
export class Machine extends EventEmitter {
  get [MACHINERY](): true {
    return true;
  }
}

/** Delivers all of its content as one chunk, which spares a program the characters and lines cut in two. */
export class ReadStream extends Machine {
  readable = true;
  readableEncoding: Encoding = null;
  readableFlowing: boolean | null = null;
  readonly #reader: Reader;
  /** What has arrived and is yet to be read. */
  #waiting: Content = "";
  #stage: "unopened" | "opening" | "arrived" | "ending" = "unopened";

  constructor(reader: Reader) {
    super();
    this.#reader = reader;
  }

  override on(event: string | symbol, listener: Callback): this {
    super.on(event, listener);
    if (event === "data" && this.readableFlowing !== false) this.resume();
    if (event === "readable") this.#open();
    return this;
  }

  override addListener(event: string | symbol, listener: Callback): this {
    return this.on(event, listener);
  }

  setEncoding(encoding: Encoding): this {
    this.readableEncoding = encoding ?? "utf8";
    return this;
  }

  resume(): this {
    this.readableFlowing = true;
    if (this.#stage === "arrived") ticks.add(() => this.#flow());
    this.#open();
    return this;
  }

  pause(): this {
    this.readableFlowing = false;
    return this;
  }

  isPaused(): boolean {
    return this.readableFlowing === false;
  }

  read(size?: number): Content | null {
    this.#open();
    if (this.#stage !== "arrived") return null;
    const isText = this.readableEncoding && size !== undefined;
    const all = isText
      ? decoded(this.#waiting, this.readableEncoding)
      : size === undefined
        ? this.#waiting
        : bytesOf(this.#waiting);
    const cut = (start: number, end?: number): Content =>
      typeof all === "string" ? all.slice(start, end) : all.subarray(start, end);
    const chunk = cut(0, size);
    this.#waiting = cut(chunk.length);
    if (this.#waiting.length === 0) this.#end();
    if (chunk.length === 0) return null;
    return isText ? chunk : decoded(chunk, this.readableEncoding);
  }

  pipe<Target extends WriteStream>(target: Target): Target {
    this.on("data", (chunk) => target.write(chunk));
    if (target.fd === undefined) this.on("end", () => target.end());
    return target;
  }

  destroy(): this {
    if (this.readable) ticks.add(() => this.emit("close"));
    this.readable = false;
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }

  [Symbol.asyncIterator](): Feed<unknown> {
    const feed: Feed<unknown> = new Feed(() => this.off("data", feed.push));
    this.on("data", feed.push).on("close", feed.end).on("error", feed.fail).resume();
    if (!this.readable) feed.end();
    return feed;
  }

  #open(): void {
    if (this.#stage !== "unopened") return;
    this.#stage = "opening";
    inputOutput.add(() => {
      try {
        this.#waiting = this.#reader.takeRest();
      } catch (error) {
        this.destroy().emit("error", error);
      }
      this.#stage = "arrived";
      if (this.readable && !this.emit("readable")) this.#flow();
    });
  }

  #flow(): void {
    const chunk = this.readableFlowing && this.readable ? this.read() : null;
    if (chunk !== null) this.emit("data", chunk);
  }

  #end(): void {
    this.#stage = "ending";
    inputOutput.add(() => {
      if (!this.readable) return;
      this.emit("readable");
      this.destroy().emit("end");
    });
  }
}

export class WriteStream extends Machine {
  writable = true;
  /** Only the standard streams have one. */
  fd: number | undefined;
  readonly #sink: (content: Content) => void;

  constructor(sink: (content: Content) => void, fd?: number) {
    super();
    this.#sink = sink;
    this.fd = fd;
  }

  write(chunk: unknown, encoding?: unknown, callback = encoding): boolean {
    this.#sink(contentOf(chunk, encoding));
    if (typeof callback === "function") ticks.add(() => callback(null));
    return true;
  }

  end(...values: unknown[]): this {
    if (typeof values.at(-1) === "function") this.once("finish", values.pop() as Callback);
    if (values[0] !== undefined && values[0] !== null) this.write(values[0], values[1]);
    inputOutput.add(() => {
      this.emit("finish");
      this.emit("close");
    });
    return this;
  }

  /** Nothing is buffered, so there is nothing to hold back. */
  cork(): void {}

  uncork(): void {}
}
