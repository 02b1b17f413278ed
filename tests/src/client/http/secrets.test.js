/** No credential reaches another origin, a log or a recording, whatever the order of the plugins. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { pino } from "pino";
import {
  authenticationPlugin,
  basicAuth,
  bearerAuth,
  chainAuth,
  errorPlugin,
  FileRecorder,
  headerAuth,
  headersPlugin,
  loggerPlugin,
  MemoryRecorder,
  matchingAuth,
  PluginClient,
  queryAuth,
  recordPlugin,
  redirectPlugin,
  withChanges,
  wsseAuth,
} from "../../../../src/client/http/index.ts";
import { temporaryFolder } from "../../../support/service.js";
import { clientWith, hangUp, redirect, serve, serveInTurn } from "../servers.js";

const SECRET = "open-sesame/+=";
const LEAK = new RegExp(`sesame|PasswordDigest|${btoa(`me:${SECRET}`).slice(0, 16)}`);
const ownHeader = (name) => (request) => new Request(request, { headers: { [name]: SECRET } });

const SOURCES = {
  basic: authenticationPlugin(basicAuth("me", SECRET)),
  bearer: authenticationPlugin(bearerAuth(SECRET)),
  WSSE: authenticationPlugin(wsseAuth("me", SECRET)),
  query: authenticationPlugin(queryAuth({ plain: SECRET })),
  header: authenticationPlugin(headerAuth("x-plain", SECRET)),
  chain: authenticationPlugin(chainAuth([headerAuth("x-plain", SECRET), queryAuth({ plain: SECRET })])),
  matching: authenticationPlugin(matchingAuth(() => true, headerAuth("x-plain", SECRET))),
  "a method of one's own": authenticationPlugin({ authenticate: ownHeader("x-plain") }),
  "the headers plugin": headersPlugin({ set: { "x-api-key": SECRET, cookie: `id=${SECRET}` } }),
  "a plugin of one's own": (request, next) => next(ownHeader("authorization")(request)),
};
const rebuilding = (request, next) => next(new Request(request));

for (const [name, source] of Object.entries(SOURCES)) {
  for (const order of ["before", "after"]) {
    const around = (...others) => (order === "before" ? [source, ...others] : [...others, source]);

    describe(`credentials from ${name}, added ${order}`, () => {
      it("follow a redirect within the origin, but not out of it, nor back", async () => {
        const other = await serve((_request, index) => redirect(307, index % 2 ? `${home.url}/back` : "/on"));
        const home = await serve(({ url }) => {
          if (url.startsWith("/back")) return {};
          return url.startsWith("/near") ? redirect(308, other.url + url) : redirect(307, "/near");
        });
        const client = clientWith(...around(rebuilding, redirectPlugin(), rebuilding));
        // The second time, the 308 is remembered.
        for (let count = 0; count < 2; count++) await client.send(home.url, { method: "POST", body: "data" });
        assert.deepEqual(
          home.seen.slice(0, 3).map((request) => LEAK.test(JSON.stringify(request))),
          [true, true, false],
        );
        assert.deepEqual(
          other.seen.map(({ body }) => body),
          Array(4).fill("data"),
        );
        assert.doesNotMatch(JSON.stringify(other.seen), LEAK);
      });

      it("reach no log", async () => {
        const { url, seen } = await serve(
          (request, index) => [redirect(302, request.url), { status: 500 }, hangUp][index],
        );
        const lines = [];
        const logger = loggerPlugin(pino({}, { write: (line) => lines.push(line) }), { headers: true });
        for (let count = 0; count < 3; count++)
          await clientWith(...around(logger), errorPlugin())
            .send(url)
            .wait(false);
        assert.match(JSON.stringify(seen), LEAK);
        assert.equal(lines.length, 3);
        assert.doesNotMatch(lines.join(), LEAK);
      });

      it("reach no recording, even when the server echoes them", async () => {
        const { url } = await serve(({ url, headers }) => ({
          headers: { link: url, "set-cookie": `id=${SECRET}`, "content-encoding": "gzip" },
          body: gzipSync(JSON.stringify({ url, headers })),
        }));
        const folder = temporaryFolder();
        await clientWith(...around(recordPlugin(new FileRecorder(folder)))).send(url);
        const [file] = readdirSync(folder);
        const text = readFileSync(join(folder, file), "utf8");
        assert.match(JSON.parse(text).body, /REDACTED/);
        assert.doesNotMatch(file + text, LEAK);
      });
    });
  }
}

it("keeps a request's own credentials from another origin, but not what the redirect hands out", async () => {
  const other = await serve();
  const { url } = await serve((request) => redirect(302, `${other.url}${request.url}&token=theirs&a=x%20y`));
  const headers = { authorization: SECRET, "x-auth-token": SECRET, cookie: SECRET, "idempotency-key": "1" };
  await clientWith(redirectPlugin()).send(`${url}/?api_key=sesame`, { headers });
  assert.doesNotMatch(JSON.stringify(other.seen), LEAK);
  assert.deepEqual(
    [other.seen[0].url, other.seen[0].headers["idempotency-key"]],
    ["/?token=theirs&a=x%20y", "1"],
  );
});

it("does not let an inner client add its credentials for another origin", async () => {
  const other = await serve();
  const { url, seen } = await serveInTurn(redirect(302, other.url));
  await new PluginClient(clientWith(SOURCES.header), [redirectPlugin()]).send(url);
  assert.deepEqual([seen[0].headers["x-plain"], other.seen[0].headers["x-plain"]], [SECRET, undefined]);
});

it("keeps a credential that a method put in the body from another origin", async () => {
  const other = await serve();
  const { url, seen } = await serveInTurn(redirect(307, other.url));
  const inBody = {
    authenticate: async (request) => withChanges(request, { body: (await request.text()) + SECRET }),
  };
  await clientWith(authenticationPlugin(inBody), redirectPlugin()).send(url, {
    method: "POST",
    body: "data",
  });
  assert.deepEqual([seen[0].body, other.seen[0].body], [`data${SECRET}`, "data"]);
});

it("records no key of any spelling", async () => {
  const { url } = await serve(({ url }) => {
    const key = new URLSearchParams(url.slice(1)).get("k");
    return { body: [url, key, JSON.stringify(key), encodeURIComponent(key)].join(" ") };
  });
  const property = fc.asyncProperty(fc.string({ unit: "grapheme" }), fc.string(), async (start, end) => {
    const recorder = new MemoryRecorder();
    await clientWith(
      recordPlugin(recorder),
      authenticationPlugin(queryAuth({ k: `${start}a-sesame${end}` })),
    ).send(url);
    assert.equal([...recorder.recordings.values()][0].body, '/?k=REDACTED REDACTED "REDACTED" REDACTED');
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
