import assert from "node:assert/strict";
import { it } from "node:test";
import { needsRedis, startRedis } from "../../support/redis.js";
import { eventually, startApp } from "../../support/service.js";

const start = (settings) => startApp({ PHASEBOX_WORKERS: "1", PHASEBOX_RATE_LIMIT: "2", ...settings });
const key = (text) => ({ "x-auth-token": text });
const from = (addresses) => ({ "x-forwarded-for": addresses });

/** The status of a run with each of these sets of headers, in turn. */
async function statuses({ http }, ...requests) {
  const seen = [];
  for (const headers of requests) seen.push((await http.post("/run").set(headers).send({ code: "" })).status);
  return seen;
}

it("counts each key apart, however it is sent and on whichever API", async () => {
  const app = await start({ PHASEBOX_API_KEYS: "one,two" });
  assert.deepEqual(
    await statuses(app, key("one"), { authorization: "Bearer one" }, key("one")),
    [200, 200, 429],
  );
  await app.http
    .get("/languages")
    .set(key("one"))
    .expect(429, /^\{"error":"That is/)
    .expect("retry-after", /^\d+$/);
  await app.http
    .get("/api/v2/runtimes")
    .set(key("one"))
    .expect(429, /^\{"message":"That is/);
  await app.http.get("/runtimes").set(key("two")).expect(200).expect("x-ratelimit-remaining", "1");
});

it("counts wrong keys by address, at no cost to others there", async () => {
  const app = await start({ PHASEBOX_API_KEYS: "one" });
  assert.deepEqual(
    await statuses(app, key("a"), key("b"), key("c"), {}, key("one")),
    [401, 401, 429, 429, 200],
  );
  await app.http.get("/metrics").set(key("d")).expect(429);
  for (const path of ["/", "/health", "/health", "/health"]) await app.http.get(path).expect(200);
});

it("gives no new count for a made-up key or address", async () => {
  const requests = ["192.0.2.1", "192.0.2.2", "192.0.2.3"].map((text) => ({ ...key(text), ...from(text) }));
  assert.deepEqual(await statuses(await start(), ...requests), [200, 200, 429]);
});

it("believes a trusted proxy, and nothing that came before it", async () => {
  const app = await start({ PHASEBOX_TRUSTED_PROXIES: "loopback" });
  const chains = ["192.0.2.1", "198.51.100.1, 192.0.2.1", "198.51.100.2, 192.0.2.1", "192.0.2.2"];
  assert.deepEqual(await statuses(app, ...chains.map(from)), [200, 200, 429, 200]);
  const network = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:1::1"];
  assert.deepEqual(await statuses(app, ...network.map(from)), [200, 200, 429, 200]);
});

it("shares its counts through Redis, and keeps its own while that is away", needsRedis, async () => {
  const redis = await startRedis();
  const settings = {
    PHASEBOX_REDIS_URL: redis.url,
    PHASEBOX_JOB_CONCURRENCY: "0",
    PHASEBOX_API_KEYS: "before,during,after,silent",
  };
  const [first, second] = [await start(settings), await start(settings)];
  const acrossBoth = async (headers) => [
    ...(await statuses(first, headers, headers)),
    ...(await statuses(second, headers)),
  ];
  assert.deepEqual(await acrossBoth(key("before")), [200, 200, 429]);
  assert.doesNotMatch(String(await first.service.redis.keys("*")), /before/);

  await redis.kill();
  assert.deepEqual(await statuses(first, key("during"), key("during"), key("during")), [200, 200, 429]);

  await redis.start();
  await eventually(() => [first, second].every(({ service }) => service.redis.status === "ready"));
  assert.deepEqual(await acrossBoth(key("after")), [200, 200, 429]);

  redis.signal("SIGSTOP");
  const whileSilent = await statuses(first, key("silent"), key("silent"), key("silent"));
  redis.signal("SIGCONT");
  assert.deepEqual(whileSilent, [200, 200, 429]);
  await Promise.all([first.close(), second.close()]);
});
