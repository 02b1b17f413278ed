import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inspect } from "node:util";
import {
  authenticationPlugin,
  baseUriPlugin,
  bearerAuth,
  errorPlugin,
  HttpClientError,
  headersPlugin,
  LoopError,
  NetworkError,
  PluginClient,
  queryAuth,
  redirectPlugin,
  undiciTransport,
  withChanges,
} from "../../../../src/client/http/index.ts";
import { clientWith, hangUp, redirect, serve, serveInTurn } from "../servers.js";

const tracing = (trace, name) => async (request, next) => {
  trace.push(`>${name}`);
  const response = await next(request);
  trace.push(`<${name}`);
  return response;
};

describe("the chain", () => {
  it("passes requests in order and responses in reverse", async () => {
    const trace = [];
    const { url } = await serve(() => void trace.push("server"));
    await clientWith(tracing(trace, "a"), tracing(trace, "b")).send(url);
    assert.deepEqual(trace, [">a", ">b", "server", "<b", "<a"]);
  });

  it("runs debug plugins between each two plugins, and shows them each step", async () => {
    const { url } = await serve();
    const steps = [];
    const debug = (request, next) => {
      steps.push([...request.headers.keys()].join());
      return next(request);
    };
    const plugins = [headersPlugin({ set: { a: "1" } }), headersPlugin({ set: { b: "2" } })];
    await new PluginClient(undiciTransport(), plugins, { debugPlugins: [debug] }).send(url);
    assert.deepEqual(steps, ["", "a", "a,b"]);
  });

  it("starts again from the top through first", async () => {
    const { url, seen } = await serve();
    const trace = [];
    const moving = (request, next, first) =>
      request.url.endsWith("/old") ? first(withChanges(request, { url: `${url}/new` })) : next(request);
    await clientWith(tracing(trace, "a"), moving).send(`${url}/old`);
    assert.deepEqual(trace, [">a", ">a", "<a", "<a"]);
    assert.deepEqual(
      seen.map((request) => request.url),
      ["/new"],
    );
  });

  for (const [maxRestarts, sent] of [
    [undefined, 11],
    [2, 3],
    [0, 1],
  ]) {
    it(`sends ${sent} times with maxRestarts ${maxRestarts}, counted for each send`, async () => {
      const { url, seen } = await serve();
      const again = (request, next, first) => next(request).then(() => first(request));
      const client = new PluginClient(undiciTransport(), [again], { maxRestarts });
      await Promise.all([1, 2].map(() => assert.rejects(client.send(url), LoopError)));
      assert.equal(seen.length, 2 * sent);
    });
  }

  it("is itself a transport", async () => {
    const { url, seen } = await serve();
    const inner = clientWith(baseUriPlugin(url), headersPlugin({ append: { via: "inner" } }));
    await new PluginClient(inner, [headersPlugin({ append: { via: "outer" } })]).send("/path");
    assert.equal(seen[0].headers.via, "outer, inner");
  });

  it("leaves the caller's request as it was, ready to be sent again", async () => {
    const { url, seen } = await serve();
    const request = new Request(url, { method: "POST", body: "é" });
    const client = clientWith(headersPlugin({ set: { a: "1" } }), authenticationPlugin(bearerAuth("k")));
    await client.send(request);
    await client.send(request);
    await client.send(request, { method: "PUT" });
    assert.deepEqual(
      seen.map(({ method, body }) => method + body),
      ["POSTé", "POSTé", "PUTé"],
    );
    assert.deepEqual([...request.headers.keys()], ["content-type"]);
    assert.equal(await request.text(), "é");
  });

  const form = new FormData();
  form.set("field", "content");
  const bodies = {
    text: "content",
    bytes: Buffer.from("content"),
    form,
    stream: new Blob(["content"]).stream(),
  };
  for (const [kind, body] of Object.entries(bodies)) {
    it(`sends a ${kind} body again after plugins have read it or rebuilt the request`, async () => {
      const { url, seen } = await serve();
      const twice = (request, next) => next(request).then(() => next(request));
      const reading = (request, next) => request.text().then(() => next(request));
      const rebuilding = (request, next) => next(new Request(request, { method: "PUT" }));
      await clientWith(twice, reading, rebuilding).send(url, { method: "POST", body, duplex: "half" });
      assert.match(seen[0].body, /content/);
      assert.deepEqual(seen[1], seen[0]);
    });
  }

  it("sends the same message whether or not plugins share a copy of the request", async () => {
    const { url, seen } = await serve();
    const plugins = [
      baseUriPlugin(`${url}/api`),
      headersPlugin({ defaults: { "content-type": "a/b" }, append: { a: "2" } }),
      authenticationPlugin(queryAuth({ k: "1" })),
    ];
    const apart = new PluginClient(undiciTransport(), plugins, { debugPlugins: [tracing([], "")] });
    for (const body of [undefined, "", "text", new URLSearchParams("a=1"), Buffer.from("bytes")]) {
      for (const client of [clientWith(...plugins), apart])
        await client.send("/../a b?c", { method: "POST", headers: { a: "1" }, body });
      assert.deepEqual(seen.at(-1), seen.at(-2));
    }
  });

  it("keeps the context of a request that a plugin rebuilt and then changed", async () => {
    const other = await serve();
    const { url } = await serveInTurn(redirect(302, other.url));
    const rebuilding = (request, next) => next(withChanges(new Request(request), {}));
    await clientWith(redirectPlugin(), rebuilding, authenticationPlugin(bearerAuth("key"))).send(url);
    assert.equal(other.seen[0].headers.authorization, undefined);
  });

  it("refuses what is no transport, plugin or count", () => {
    assert.throws(() => new PluginClient(fetch), /needs a send method/);
    assert.throws(() => clientWith(bearerAuth("k")), /must be a function/);
    assert.throws(() => new PluginClient(undiciTransport(), [], { maxRestarts: -1 }), /maxRestarts/);
  });
});

describe("the promise of send", () => {
  it("rejects, and never throws", async () => {
    const { url, seen } = await serve();
    await assert.rejects(clientWith(() => assert.fail("broken")).send(url), /broken/);
    await assert.rejects(clientWith().send(url, { body: "on a GET" }), TypeError);
    await assert.rejects(clientWith().send(url.replace("//", "//me:hunter2@")), /^(?!.*hunter2).*basicAuth/);
    assert.equal(seen.length, 0);
  });

  it("tells its state, and can be waited for", async () => {
    const { url } = await serveInTurn({}, hangUp);
    const good = clientWith().send(url);
    assert.equal(good.state, "pending");
    assert.equal((await good.wait()).status, 200);
    assert.equal(good.state, "fulfilled");

    const bad = clientWith().send(url);
    await bad.wait(false);
    assert.equal(bad.state, "rejected");
    await assert.rejects(bad.wait(), NetworkError);
  });

  it("recovers with a response, or with another request's promise", async () => {
    const [down, up] = [await serve(() => hangUp), await serve()];
    const client = clientWith();
    assert.equal(await (await client.send(down.url).catch(() => new Response("spare"))).text(), "spare");
    assert.equal(await (await client.send(down.url).catch(() => client.send(up.url))).text(), "ok");
    const failingOver = (request, next) =>
      next(request).catch(() => next(withChanges(request, { url: up.url })));
    assert.equal(await (await clientWith(failingOver).send(down.url)).text(), "ok");
  });

  it("rejects with errors of one base class, which print no credential", async () => {
    const { url } = await serveInTurn(hangUp, { status: 500 });
    const methods = [bearerAuth("open-sesame"), queryAuth({ k: "open-sesame" })];
    const client = clientWith(...methods.map(authenticationPlugin), errorPlugin());
    for (const name of ["NetworkError", "ServerError"]) {
      const error = await client.send(url).catch((error) => error);
      assert.ok(error instanceof HttpClientError);
      assert.equal(error.name, name);
      assert.equal(error.request.url, `${url}/?k=open-sesame`);
      assert.doesNotMatch(inspect(error, { depth: 10 }) + JSON.stringify(error), /sesame/);
    }
  });
});
