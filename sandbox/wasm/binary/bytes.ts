/** The primitives of WebAssembly's binary format: bytes, LEB128 integers, names and lists. */

/** The binary is valid, but uses a feature that the meter has not been written for. */
export class UnsupportedError extends Error {}

export class Reader {
  readonly bytes: Uint8Array;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  byte(): number {
    const byte = this.bytes[this.position++];
    if (byte === undefined) throw new Error("The WebAssembly binary ends too early");
    return byte;
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  }

  /** Exact up to 53 bits. */
  signed(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      if (byte < 0x80) return value + (byte < 0x40 ? byte : byte - 0x80) * scale;
      value += (byte & 0x7f) * scale;
    }
  }

  take(length: number): Uint8Array {
    if (length > this.bytes.length - this.position) throw new Error("The WebAssembly binary ends too early");
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  /** Bytes that follow their own length. */
  sized(): Uint8Array {
    return this.take(this.unsigned());
  }

  /** One code unit for each byte, so that a name that is not ASCII is written back as it came. */
  name(): string {
    let name = "";
    for (const byte of this.sized()) name += String.fromCharCode(byte);
    return name;
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.unsigned(); left > 0; left--) items.push(read());
    return items;
  }

  /** The bytes that `skip` moves over. */
  span(skip: () => void): Uint8Array {
    const start = this.position;
    skip();
    return this.bytes.subarray(start, this.position);
  }
}

export class Writer {
  length = 0;
  #buffer: Uint8Array;

  constructor(capacity = 64) {
    this.#buffer = new Uint8Array(capacity);
  }

  byte(byte: number): this {
    this.#reserve(1);
    this.#buffer[this.length++] = byte;
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    this.#reserve(bytes.length);
    this.#buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** For a few bytes, a loop is quicker than making a view of them. */
  range(bytes: ArrayLike<number>, start = 0, end = bytes.length): this {
    this.#reserve(end - start);
    for (let index = start; index < end; index++) this.#buffer[this.length++] = bytes[index] as number;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 128)) this.byte(0x80 | (rest % 128));
    return this.byte(rest);
  }

  signed(value: number): this {
    let rest = value;
    for (; rest >= 0x40 || rest < -0x40; rest = Math.floor(rest / 128)) this.byte(0x80 | (rest & 0x7f));
    return this.byte(rest & 0x7f);
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).bytes(bytes);
  }

  name(name: string): this {
    return this.sized(Array.from(name, (character) => character.charCodeAt(0)));
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): this {
    this.unsigned(items.length);
    for (const item of items) write(item);
    return this;
  }

  finish(): Uint8Array {
    return this.#buffer.subarray(0, this.length);
  }

  #reserve(more: number): void {
    if (this.length + more <= this.#buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + more));
    larger.set(this.finish());
    this.#buffer = larger;
  }
}

/** An index as an instruction takes it, for spreading into a list of opcodes. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value % 128), ...unsigned(Math.floor(value / 128))];
}

export function signed(value: number): number[] {
  return [...new Writer().signed(value).finish()];
}
