import assert from "node:assert/strict";
import { once } from "node:events";
import { afterEach, describe, it } from "node:test";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Agent } from "undici";
import {
  appendStrategy,
  discoverTransport,
  fetchTransport,
  headersPlugin,
  MockTransport,
  mockStrategy,
  NetworkError,
  NotFoundError,
  PluginClient,
  prependStrategy,
  setStrategies,
  undiciTransport,
} from "../../../../src/client/http/index.ts";
import { eventually } from "../../../support/service.js";
import { breakOff, hangUp, neverAnswer, redirect, serve, serveInTurn } from "../servers.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

for (const create of [undiciTransport, fetchTransport]) {
  describe(create.name, () => {
    const copying = (request, next) => headersPlugin({ set: { a: "1" } })(request, next);
    const client = new PluginClient(create(), [copying, copying]);

    it("carries both messages whole", async () => {
      const body = Buffer.alloc(300_000, Buffer.from([0, 255, 10]));
      const { url, seen } = await serve(({ bytes }) => ({
        status: 201,
        headers: { "set-cookie": ["a=1", "b=2"] },
        body: bytes,
      }));
      const response = await client.send(`${url}/p?q=1#fragment`, { method: "PUT", body });
      assert.deepEqual([seen[0].method, seen[0].url, seen[0].headers.a], ["PUT", "/p?q=1", "1"]);
      assert.deepEqual([response.status, response.statusText], [201, "Created"]);
      assert.deepEqual(response.headers.getSetCookie(), ["a=1", "b=2"]);
      assert.ok(body.equals(Buffer.from(await response.arrayBuffer())));
    });

    it("follows no redirect, and takes answers without a body", async () => {
      const { url } = await serveInTurn(redirect(302, "/on"), { status: 204 }, { status: 304 });
      assert.equal((await client.send(url)).status, 302);
      for (const method of ["GET", "GET", "HEAD"])
        assert.equal((await client.send(url, { method })).body, null);
    });

    it("fails with a NetworkError when no answer comes, or one breaks off", async () => {
      const { url } = await serveInTurn(hangUp, breakOff);
      await assert.rejects(client.send(url), { name: "NetworkError", code: "UND_ERR_SOCKET" });
      await assert.rejects(
        client.send(url).then((response) => response.text()),
        NetworkError,
      );
    });

    it("ends a wait for the answer, or for its body, with the reason of an abort", async () => {
      const { url, seen } = await serveInTurn(neverAnswer, (outgoing) => outgoing.write("part"));
      const controller = new AbortController();
      const { signal } = controller;
      const waiting = client.send(url, { signal });
      await eventually(() => seen.length === 1);
      const reading = (await client.send(url, { signal })).text();
      collectGarbage();
      controller.abort(new Error("enough"));
      await Promise.all(
        [waiting, reading, client.send(url, { signal })].map((end) => assert.rejects(end, /^Error: enough/)),
      );
      assert.equal(seen.length, 2);
    });

    it("closes the connection of a body that is cancelled", async () => {
      let closed;
      const { url } = await serveInTurn((outgoing) => {
        closed = once(outgoing, "close").then(() => outgoing.writableEnded);
        outgoing.write("endless");
      });
      await (await client.send(url)).body.cancel();
      assert.equal(await closed, false);
    });
  });
}

it("sends through the dispatcher it is given", async () => {
  const { url } = await serveInTurn(neverAnswer);
  const transport = undiciTransport({ dispatcher: new Agent({ headersTimeout: 1 }) });
  await assert.rejects(transport.send(new Request(url)), { code: "UND_ERR_HEADERS_TIMEOUT" });
});

describe("discovery", () => {
  afterEach(() => setStrategies());

  it("finds undici before fetch, and keeps it", async () => {
    const { url, seen } = await serve();
    await discoverTransport().send(new Request(url));
    await fetchTransport().send(new Request(url));
    assert.deepEqual(
      seen.map(({ headers }) => "sec-fetch-mode" in headers),
      [false, true],
    );
    assert.equal(discoverTransport(), discoverTransport());
  });

  it("takes the first candidate whose condition holds", () => {
    const [second, third] = [new MockTransport(), new MockTransport()];
    setStrategies([
      () => [{ condition: () => false, create: () => assert.fail("not available") }],
      () => [{ condition: () => true, create: () => second }, { create: () => third }],
    ]);
    assert.equal(discoverTransport(), second);
  });

  it("finds the mock only once it is prepended, and forgets its find on each change", async () => {
    const { url, seen } = await serve();
    const mock = new MockTransport().enqueue(new Response("queued"), new Error("planned"));
    const before = discoverTransport();
    appendStrategy(mockStrategy(mock));
    assert.ok(![before, mock].includes(discoverTransport()));

    prependStrategy(mockStrategy(mock));
    const client = new PluginClient(discoverTransport());
    assert.equal(await (await client.send(`${url}/1`)).text(), "queued");
    await assert.rejects(client.send(`${url}/2`), /planned/);
    await assert.rejects(client.send(`${url}/3`), /queue empty/);
    assert.deepEqual(
      mock.requests.map((request) => request.url.at(-1)),
      ["1", "2", "3"],
    );
    assert.equal(seen.length, 0);
  });

  it("says what to install when it finds none", () => {
    setStrategies([]);
    assert.throws(
      discoverTransport,
      (error) => error instanceof NotFoundError && /npm install undici/.test(error.message),
    );
  });
});
