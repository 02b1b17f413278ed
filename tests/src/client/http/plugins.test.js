import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { CookieJar } from "tough-cookie";
import {
  baseUriPlugin,
  ClientError,
  cookiePlugin,
  errorPlugin,
  headersPlugin,
  historyPlugin,
  loggerPlugin,
  MemoryJournal,
  MockTransport,
  NetworkError,
  PluginClient,
  redirectPlugin,
  ServerError,
  stopwatchPlugin,
} from "../../../../src/client/http/index.ts";
import { clientWith, hangUp, redirect, serve, serveInTurn, servePaths } from "../servers.js";

describe("the error plugin", () => {
  it("turns 4xx and 5xx into errors that hold both messages", async () => {
    const { url } = await serve((request) => ({ status: Number(request.url.slice(1)), body: "why" }));
    const client = clientWith(errorPlugin());
    for (const [status, kind] of [
      [400, ClientError],
      [499, ClientError],
      [500, ServerError],
    ]) {
      const error = await client.send(`${url}/${status}`).catch((error) => error);
      assert.ok(error instanceof kind);
      assert.deepEqual(
        [error.request.url, error.status, await error.response.text()],
        [`${url}/${status}`, status, "why"],
      );
    }
    assert.equal((await client.send(`${url}/399`)).status, 399);
    assert.equal((await clientWith(errorPlugin({ onlyServerErrors: true })).send(`${url}/404`)).status, 404);
  });
});

describe("the cookie plugin", () => {
  const setting = (...cookies) => ({ headers: { "set-cookie": cookies } });

  it("stores and sends cookies by the jar's rules, beside the request's own", async () => {
    const { url, seen } = await servePaths({
      "/in": setting("a=1", "b=2; Path=/deep", "c=3; Domain=example.org", "malformed\t"),
      "/out": { ...setting("a=; Max-Age=0"), status: 401 },
    });
    const jar = new CookieJar();
    const client = clientWith(cookiePlugin(jar), errorPlugin());
    await client.send(`${url}/in`);
    await client.send(`${url}/deep`, { headers: { cookie: "own=0" } });
    await assert.rejects(client.send(`${url}/out`), ClientError);
    assert.deepEqual(
      seen.map(({ headers }) => headers.cookie),
      [undefined, "own=0; b=2; a=1", "a=1"],
    );
    assert.equal(await jar.getCookieString(`${url}/deep`), "b=2");
  });

  for (const order of ["before", "after"]) {
    const following = (jar) => {
      const plugins = [cookiePlugin(jar), redirectPlugin()];
      return clientWith(...(order === "before" ? plugins : plugins.reverse()));
    };

    it(`sends each cookie once along a redirect, ${order} that plugin`, async () => {
      const { url, seen } = await serveInTurn(
        redirect(302, "/a", { "set-cookie": "n=1" }),
        redirect(302, "/b", { "set-cookie": "n=2" }),
      );
      await following().send(url, { headers: { cookie: "own=0" } });
      assert.deepEqual(
        seen.map(({ headers }) => headers.cookie),
        ["own=0", "own=0; n=1", "own=0; n=2"],
      );
    });

    it(`keeps two hosts' cookies apart, ${order} the redirect plugin`, async () => {
      const other = await serveInTurn(setting("theirs=2"));
      const otherUrl = other.url.replace("127.0.0.1", "localhost");
      const { url } = await serveInTurn(redirect(302, otherUrl));
      const jar = new CookieJar();
      await jar.setCookie("ours=1", url);
      await jar.setCookie("known=1", otherUrl);
      await following(jar).send(url, { headers: { cookie: "own=0" } });
      assert.equal(other.seen[0].headers.cookie, "known=1");
      assert.equal(await jar.getCookieString(url), "ours=1");
      assert.equal(await jar.getCookieString(otherUrl), "known=1; theirs=2");
    });
  }
});

describe("the base URL plugin", () => {
  it("puts the base before a path, and leaves a whole URL alone unless it replaces", async () => {
    const [base, other] = [await serve(), await serve()];
    const client = clientWith(baseUriPlugin(`${base.url}/api/`));
    for (const target of ["/a?b=1", "c", `${other.url}/d`]) await client.send(target);
    await clientWith(baseUriPlugin(`${base.url}/api`, { replace: true })).send(`${other.url}/e`);
    assert.deepEqual(
      base.seen.map(({ url }) => url),
      ["/api/a?b=1", "/api/c", "/api/e"],
    );
    assert.deepEqual(
      other.seen.map(({ url }) => url),
      ["/d"],
    );
  });

  it("is named when it is missing, and refuses a bad base", async () => {
    await assert.rejects(
      new PluginClient(new MockTransport()).send("/run"),
      /\/run is only a path.*baseUriPlugin/,
    );
    assert.throws(() => baseUriPlugin("localhost:3000"), /starts with http/);
    assert.throws(() => baseUriPlugin("http://localhost/?a=1"), /query/);
  });
});

describe("the headers plugin", () => {
  it("defaults, sets, appends and removes, once along a redirect", async () => {
    const { url, seen } = await serveInTurn(redirect(302, "/new"));
    const plugin = headersPlugin({
      defaults: { a: "default", b: "default" },
      set: { C: "set" },
      append: { d: "more" },
      remove: ["E"],
    });
    await clientWith(plugin, redirectPlugin()).send(url, {
      headers: { a: "own", c: "own", d: "own", e: "own" },
    });
    const sent = seen.map(({ headers: { a, b, c, d, e } }) => [a, b, c, d, e]);
    assert.deepEqual(sent, Array(2).fill(["own", "default", "set", "own, more", undefined]));
  });

  it("refuses a value of two lines at once, without quoting it", () => {
    assert.throws(() => headersPlugin({ set: { a: "hunter2\r\nb: 1" } }), /^(?!.*hunter2).*"a" needs/s);
  });
});

describe("the observing plugins", () => {
  async function sendThree(plugin) {
    const { url } = await serve((_request, index) =>
      sleep(30, [{ status: 201 }, { status: 404 }, hangUp][index]),
    );
    for (const path of ["/1", "/2", "/3"])
      await clientWith(plugin, errorPlugin())
        .send(url + path)
        .wait(false);
    return url;
  }

  it("log a pino line for each request", async () => {
    const lines = [];
    const url = await sendThree(loggerPlugin(pino({}, { write: (line) => lines.push(JSON.parse(line)) })));
    assert.deepEqual(
      lines.map((line) => [line.level, line.method, line.url, line.status, line.error?.split(":")[0]]),
      [
        [30, "GET", `${url}/1`, 201, undefined],
        [50, "GET", `${url}/2`, 404, "ClientError"],
        [50, "GET", `${url}/3`, undefined, "NetworkError"],
      ],
    );
  });

  it("keep a journal of successes and failures, within a bound", async () => {
    const [journal, short] = [new MemoryJournal(), new MemoryJournal(1)];
    await sendThree(historyPlugin(journal));
    await sendThree(historyPlugin(short));
    assert.deepEqual(
      journal.entries.map(({ response, error }) => response?.status ?? error.name),
      [201, "ClientError", "NetworkError"],
    );
    assert.deepEqual(
      short.entries.map(({ request }) => request.url.at(-1)),
      ["3"],
    );
  });

  it("time each request, failed or not", async () => {
    const timings = [];
    await sendThree(stopwatchPlugin((timing) => timings.push(timing)));
    assert.deepEqual(
      timings.map(({ response, durationMs }) => [response?.status, durationMs > 25]),
      [
        [201, true],
        [404, true],
        [undefined, true],
      ],
    );
    assert.ok(timings[2].error instanceof NetworkError);
  });
});
