import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { decodeText } from "../src/text-decoding.ts";

/** The command's own stdin, read only when a program asks for it. */
export class StandardInput {
  hasEnded = false;
  readonly #byLine: boolean;
  #text = "";

  /** `byLine` holds only at a terminal: a pipe or a file is read to its end. */
  constructor({ byLine }: { byLine: boolean }) {
    this.#byLine = byLine && process.stdin.isTTY;
  }

  /** Gives all that has been read so far. */
  async readMore(): Promise<string> {
    if (!this.#byLine) {
      if (process.stdin.isTTY) process.stderr.write("(Type the program's input, then press Ctrl+D.)\n");
      this.hasEnded = true;
      return decodeText(await buffer(process.stdin));
    }
    const stop = new AbortController();
    const [line] = await Promise.race(
      ["data", "end"].map((event) => once(process.stdin.resume(), event, stop)),
    );
    stop.abort();
    process.stdin.pause();
    this.hasEnded = line === undefined;
    this.#text += line ?? "";
    return this.#text;
  }
}
