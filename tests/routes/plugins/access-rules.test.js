import assert from "node:assert/strict";
import { test } from "node:test";
import { fastify } from "fastify";
import { pino } from "pino";
import { useAccess } from "../../../routes/plugins/access.ts";
import { useErrorAnswers } from "../../../routes/plugins/errors.ts";
import { adminsOnly, CALLERS, EVERYONE, withAccess } from "../../../routes/privileges.ts";
import { readConfig } from "../../../src/service/config.ts";

const [KEY, ADMIN_KEY] = ["a-key-for-a-student", "a-key-for-a-teacher"];

async function emptyApp() {
  const app = fastify();
  const config = readConfig({ PHASEBOX_API_KEYS: KEY, PHASEBOX_ADMIN_KEYS: ADMIN_KEY });
  useErrorAnswers(app);
  await useAccess(app, { config, log: pino({ enabled: false }) });
  return app;
}

test("a route without an access rule keeps the service from starting", async () => {
  const app = await emptyApp();
  app.post("/forgotten", () => "secret");
  await assert.rejects(app.ready(), /No access rule .* POST \/forgotten/);
});

test("the rule decides who gets in, whatever the route is called", async () => {
  const app = await emptyApp();
  app.get("/anything", { config: { access: EVERYONE } }, () => "");
  app.get("/health", { config: { access: CALLERS } }, () => "");
  await withAccess(app, adminsOnly("look"), async (scope) => scope.get("/docs", () => ""));
  const statusesOf = (url) =>
    Promise.all(
      [{}, { "x-auth-token": KEY }, { "x-auth-token": ADMIN_KEY }].map(
        async (headers) => (await app.inject({ url, headers })).statusCode,
      ),
    );
  assert.deepEqual(await statusesOf("/anything"), [200, 200, 200]);
  assert.deepEqual(await statusesOf("/health"), [401, 200, 200]);
  assert.deepEqual(await statusesOf("/docs"), [401, 403, 200]);
  assert.deepEqual(await statusesOf("/missing"), [401, 404, 404]);
});
