/** `stream` and its kin, from the library that is cut from Node's own source. */
import library from "readable-stream";
import { lazily } from "../../../../guest/lazily.ts";
import { expectPromises } from "../event-loop.ts";
import { MACHINERY } from "../run.ts";

// The library has promises of its own, which the program's source gives no sign of.
expectPromises();

export const stream = library.Stream;
Object.defineProperty(stream.prototype, MACHINERY, { value: true });

async function buffer(source: AsyncIterable<string | Uint8Array>): Promise<Buffer> {
  const { Buffer } = lazily(import("./buffer.ts"));
  return Buffer.concat((await Array.fromAsync(source)).map((chunk) => Buffer.from(chunk)));
}

export const consumers = {
  buffer,
  arrayBuffer: async (source: AsyncIterable<string>) => new Uint8Array(await buffer(source)).buffer,
  text: async (source: AsyncIterable<string>) => (await buffer(source)).toString(),
  json: async (source: AsyncIterable<string>) => JSON.parse((await buffer(source)).toString()),
};
