/** Undoes `Content-Encoding` as the body is read, so that a small answer cannot unfold into a huge one. */
import { pipeline, Readable, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { DecodingError, HttpClientError } from "./errors.ts";
import { bodyFrom, withBody } from "./response.ts";

type Chunks = AsyncIterable<Uint8Array>;

export const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;
/** Each layer holds a window of memory, and no honest server stacks them. */
const MOST_CODINGS = 3;
const DEFLATE_METHOD = 8;

const DECOMPRESSORS = new Map<string, (firstByte: number) => Transform>([
  ["gzip", () => createGunzip()],
  ["x-gzip", () => createGunzip()],
  // Some servers leave out the zlib wrapper, whose first byte names the method.
  ["deflate", (byte) => ((byte & 0x0f) === DEFLATE_METHOD ? createInflate() : createInflateRaw())],
  ["br", () => createBrotliDecompress()],
]);

const decodedByTransport = new WeakSet<Response>();

/** In the order to undo them. Nothing, if there is none or one is unknown. */
export function codingsOf({ headers }: Response): string[] | undefined {
  const codings = headers.get("content-encoding")?.toLowerCase().split(",");
  const names = codings?.map((name) => name.trim()).reverse();
  return names?.every((name) => DECOMPRESSORS.has(name)) ? names : undefined;
}

export function markDecoded(response: Response): Response {
  decodedByTransport.add(response);
  return withoutCodingHeaders(response);
}

function withoutCodingHeaders(response: Response): Response {
  response.headers.delete("content-encoding");
  response.headers.delete("content-length");
  return response;
}

export function decode(request: Request, response: Response, maxBytes: number): Response {
  const codings = codingsOf(response) ?? (decodedByTransport.has(response) ? [] : undefined);
  if (!codings || !response.body) return response;
  const source = response.body.values();
  const stop = () => source.return?.().catch(() => {});

  async function* decoded(layers: string[]): Chunks {
    try {
      if (layers.length > MOST_CODINGS) throw new Error(`it has more than ${MOST_CODINGS} codings`);
      let size = 0;
      for await (const chunk of layers.reduce(decompress, source)) {
        size += chunk.length;
        if (size > maxBytes) throw new Error(`it unfolds to more than ${maxBytes} bytes`);
        yield chunk;
      }
    } finally {
      stop();
    }
  }

  const explain = (cause: unknown) =>
    cause instanceof HttpClientError || request.signal.aborted
      ? cause
      : new DecodingError(request, `got a body that cannot be decoded: ${(cause as Error).message}`, {
          cause,
        });
  return withoutCodingHeaders(withBody(response, bodyFrom(decoded(codings), explain, stop)));
}

async function* decompress(chunks: Chunks, coding: string): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  const head = await iterator.next();
  if (head.done) return;
  const decompressor = DECOMPRESSORS.get(coding)?.(head.value[0] ?? 0) as Transform;
  decompressor.write(head.value);
  // A failure destroys the decompressor, and so reaches whoever reads it.
  yield* pipeline(Readable.from({ [Symbol.asyncIterator]: () => iterator }), decompressor, () => {});
}
