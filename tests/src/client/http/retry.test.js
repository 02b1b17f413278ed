import assert from "node:assert/strict";
import { it } from "node:test";
import { errorPlugin, NetworkError, redirectPlugin, retryPlugin } from "../../../../src/client/http/index.ts";
import { backOff, retryAfterMs } from "../../../../src/client/http/plugins/retry.ts";
import { clientWith, hangUp, redirect, serve, serveInTurn, servePaths } from "../servers.js";

const quickly = (options) => retryPlugin({ delay: () => 0, ...options });
const busy = (status, wait) => ({ status, headers: { "retry-after": wait } });

it("sends the request again after a network error, a 429 and a 5xx", async () => {
  const { url, seen } = await serveInTurn(hangUp, { status: 429 }, { status: 502 });
  const response = await clientWith(quickly({ retries: 5 })).send(url, { method: "POST", body: "data" });
  assert.equal(response.status, 200);
  assert.deepEqual(
    seen.map(({ body }) => body),
    ["data", "data", "data", "data"],
  );
});

it("retries once by default, and gives the last outcome", async () => {
  const { url } = await serveInTurn({ status: 500 }, { status: 502, body: "last" }, hangUp, hangUp);
  assert.equal(await (await clientWith(retryPlugin()).send(url)).text(), "last");
  await assert.rejects(clientWith(quickly()).send(url), NetworkError);
});

it("leaves a 4xx and a plugin's own error alone", async () => {
  const { url, seen } = await serve(() => ({ status: 404 }));
  await clientWith(quickly()).send(url);
  const broken = (request, next) => next(request).then(() => assert.fail("broken"));
  await assert.rejects(clientWith(quickly(), broken).send(url), /broken/);
  assert.equal(seen.length, 2);
});

it("sees through the error plugin", async () => {
  const { url } = await serveInTurn({ status: 503 }, { status: 400 });
  await assert.rejects(clientWith(quickly({ retries: 3 }), errorPlugin()).send(url), { status: 400 });
});

it("does not multiply its retries by the redirects", async () => {
  const { url, seen } = await servePaths({
    "/": redirect(302, "/a"),
    "/a": redirect(302, "/b"),
    "/b": { status: 500 },
  });
  await clientWith(quickly({ retries: 2 }), redirectPlugin()).send(url);
  assert.equal(seen.filter((request) => request.url === "/b").length, 3);
});

it("takes another decider and delay", async () => {
  const { url } = await serveInTurn({ status: 409 }, { status: 409 }, { status: 500 });
  const asked = [];
  const shouldRetry = async ({ response }) => response.status === 409;
  const plugin = retryPlugin({ retries: 9, shouldRetry, delay: ({ retries }) => asked.push(retries) });
  assert.equal((await clientWith(plugin).send(url)).status, 500);
  assert.deepEqual(asked, [0, 1]);
});

it("backs off further each time, with jitter", () => {
  for (const retries of [0, 1, 4]) {
    const delays = Array.from({ length: 50 }, () => backOff({ retries }));
    assert.ok(delays.every((delay) => delay >= 250 * 2 ** retries && delay <= 500 * 2 ** retries));
    assert.ok(new Set(delays).size > 1);
  }
});

it("waits as long as Retry-After says", async () => {
  const { url } = await serveInTurn(busy(429, "0.2"), busy(503, "0.2"));
  const startedAt = performance.now();
  assert.equal((await clientWith(quickly({ retries: 2 })).send(url)).status, 200);
  assert.ok(performance.now() - startedAt > 390);
});

it("reads Retry-After as seconds or a date, on 429 and 503", (test) => {
  test.mock.timers.enable({ apis: ["Date"], now: 10_000 });
  const read = (status, wait) => retryAfterMs(new Response(null, busy(status, wait)));
  assert.equal(read(429, "3"), 3_000);
  assert.equal(read(503, new Date(15_000).toUTCString()), 5_000);
  assert.equal(read(503, new Date(0).toUTCString()), 0);
  for (const wait of ["-1", "soon", ""]) assert.equal(read(503, wait), undefined);
  assert.equal(read(500, "3"), undefined);
});

it("gives up when Retry-After asks for too long", async () => {
  const { url } = await serveInTurn(busy(503, "3600"));
  assert.equal((await clientWith(quickly()).send(url)).status, 503);
});

it("ends its wait on an abort", async () => {
  const { url, seen } = await serveInTurn({ status: 503 });
  const controller = new AbortController();
  const delay = () => {
    setImmediate(() => controller.abort(new Error("enough")));
    return 1e9;
  };
  const sending = clientWith(retryPlugin({ delay, maxDelayMs: 1e9 })).send(url, {
    signal: controller.signal,
  });
  await assert.rejects(sending, /^Error: enough/);
  assert.equal(seen.length, 1);
});
