/** Cuts input that arrives during the run into lines, and never waits for more than one. */
import { receive } from "../../../guest/conversation.ts";
import { decodeUtf8 } from "../../../guest/utf8.ts";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

export class ArrivedLines {
  #bytes: Uint8Array = new Uint8Array();
  #position = 0;
  #previous: number | undefined;

  /** Nothing at the end of the input. */
  next(): string | undefined {
    const isFirst = this.#previous === undefined;
    const line: number[] = [];
    for (;;) {
      const previous = this.#previous;
      const byte = this.#nextByte();
      if (byte === LINE_FEED && previous === CARRIAGE_RETURN) continue;
      if (byte === undefined && line.length === 0) return undefined;
      if (byte === undefined || byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
      line.push(byte);
    }
    const text = decodeUtf8(Uint8Array.from(line));
    return isFirst ? text.replace(/^\uFEFF/, "") : text;
  }

  #nextByte(): number | undefined {
    if (this.#position >= this.#bytes.length) [this.#bytes, this.#position] = [receive(), 0];
    this.#previous = this.#bytes[this.#position++];
    return this.#previous;
  }
}
