import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import {
  DecodingError,
  decoderPlugin,
  errorPlugin,
  fetchTransport,
  NetworkError,
  PluginClient,
  undiciTransport,
} from "../../../../src/client/http/index.ts";
import { clientWith, serveInTurn } from "../servers.js";

const TEXT = "héllo ".repeat(20_000);
const encoded = (coding, body, status) => ({ status, headers: { "content-encoding": coding }, body });
const read = async (client, url) => (await client.send(url)).text();

const CODINGS = [
  ["gzip", "gzip", gzipSync(TEXT)],
  ["deflate", "deflate", deflateSync(TEXT)],
  ["bare deflate", "deflate", deflateRawSync(TEXT)],
  ["brotli", "BR", brotliCompressSync(TEXT)],
  ["two layers", "gzip, br", brotliCompressSync(gzipSync(TEXT))],
];

for (const create of [undiciTransport, fetchTransport]) {
  describe(`the decoder over ${create.name}`, () => {
    for (const [name, coding, body] of CODINGS) {
      it(`asks for ${name} and decodes it once`, async () => {
        const { url, seen } = await serveInTurn(encoded(coding, body));
        const response = await new PluginClient(create(), [decoderPlugin(), decoderPlugin()]).send(url);
        assert.equal(seen[0].headers["accept-encoding"], "gzip, deflate, br");
        assert.equal(response.headers.get("content-encoding"), null);
        assert.equal(await response.text(), TEXT);
      });
    }

    it("decodes up to its size, and no further", async () => {
      const { url } = await serveInTurn(
        encoded("gzip", gzipSync("x".repeat(100))),
        encoded("gzip", gzipSync("x".repeat(101))),
      );
      const client = new PluginClient(create(), [decoderPlugin({ maxBytes: 100 })]);
      assert.equal((await read(client, url)).length, 100);
      await assert.rejects(read(client, url), { name: "DecodingError", message: /more than 100 bytes/ });
    });
  });
}

it("leaves an unknown coding alone, and takes an empty body", async () => {
  const { url } = await serveInTurn(encoded("rot13", "uryyb"), encoded("gzip", ""));
  for (const text of ["uryyb", ""]) assert.equal(await read(clientWith(decoderPlugin()), url), text);
});

it("tells a corrupt body from a broken connection", async () => {
  const part = gzipSync(TEXT).subarray(0, 50);
  const { url } = await serveInTurn(
    encoded("gzip", "plain"),
    encoded("gzip", part),
    encoded("br,br,br,br", "x"),
    (outgoing) =>
      outgoing.writeHead(200, { "content-encoding": "gzip" }).write(part, () => outgoing.destroy()),
  );
  for (const kind of [DecodingError, DecodingError, DecodingError, NetworkError])
    await assert.rejects(read(clientWith(decoderPlugin()), url), kind);
});

it("decodes the response inside an HttpError", async () => {
  const { url } = await serveInTurn(encoded("gzip", gzipSync("why"), 400));
  const error = await clientWith(decoderPlugin(), errorPlugin())
    .send(url)
    .catch((error) => error);
  assert.equal(await error.response.text(), "why");
});
