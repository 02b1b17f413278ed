import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { it } from "node:test";
import {
  authenticationPlugin,
  basicAuth,
  bearerAuth,
  chainAuth,
  headerAuth,
  matchingAuth,
  queryAuth,
  wsseAuth,
} from "../../../../src/client/http/index.ts";
import { clientWith, serve } from "../servers.js";

const { url, seen } = await serve();

async function sentWith(method, path = "/") {
  await clientWith(authenticationPlugin(method)).send(url + path);
  return seen.at(-1);
}

it("sends basic credentials in UTF-8", async () => {
  assert.equal((await sentWith(basicAuth("test", "123£"))).headers.authorization, "Basic dGVzdDoxMjPCow==");
});

it("sends a bearer token, without the line end of the file it came from", async () => {
  assert.equal((await sentWith(bearerAuth("\uFEFFtoken\r\n"))).headers.authorization, "Bearer token");
});

it("sends any header", async () => {
  assert.equal((await sentWith(headerAuth("X-Pass", "word"))).headers["x-pass"], "word");
});

it("sets query parameters, and leaves the others as they are spelled", async () => {
  assert.equal(
    (await sentWith(queryAuth({ k: "a&b" }), "/?q=x%20y&k=old&flag")).url,
    "/?q=x%20y&flag&k=a%26b",
  );
});

for (const hash of [undefined, "sha512"]) {
  it(`signs a WSSE token with ${hash ?? "sha1"} and a new nonce`, async () => {
    const method = wsseAuth('a"b', "password", hash);
    const [{ headers }, again] = [await sentWith(method), await sentWith(method)];
    const [, digest, nonce, created] =
      /^UsernameToken Username="a\\"b", PasswordDigest="(.+)", Nonce="(.+)", Created="(.+Z)"$/.exec(
        headers["x-wsse"],
      );
    const signed = Buffer.concat([Buffer.from(nonce, "base64"), Buffer.from(`${created}password`)]);
    assert.equal(
      digest,
      createHash(hash ?? "sha1")
        .update(signed)
        .digest("base64"),
    );
    assert.equal(headers.authorization, 'WSSE profile="UsernameToken"');
    assert.ok(!again.headers["x-wsse"].includes(nonce));
  });
}

it("chains methods, one's own among them", async () => {
  const own = {
    authenticate: async (request) => new Request(request, { headers: { own: new URL(request.url).search } }),
  };
  const { headers } = await sentWith(chainAuth([queryAuth({ k: "1" }), own, bearerAuth("token")]));
  assert.deepEqual([headers.own, headers.authorization], ["?k=1", "Bearer token"]);
});

const MATCHERS = {
  predicate: async (request) => new URL(request.url).pathname.startsWith("/api/"),
  "regular expression": /\d\/api\//g,
  "object with a test method": { test: (href) => href.startsWith(`${url}/api/`) },
  pattern: "HTTP://127.0.0.1:*/api/*",
};
for (const [kind, matcher] of Object.entries(MATCHERS)) {
  it(`applies a method only where a ${kind} matches`, async () => {
    const method = matchingAuth(matcher, bearerAuth("token"));
    for (const [path, matches] of [
      ["/api/a", true],
      ["/api/b?c", true],
      ["/other/api/a", false],
    ])
      assert.equal("authorization" in (await sentWith(method, path)).headers, matches, path);
  });
}

it("does not take a look-alike for the host of a pattern", async () => {
  const method = matchingAuth("https://*.example.org:443", bearerAuth("token"));
  const applies = async (href) => (await method.authenticate(new Request(href))).headers.has("authorization");
  assert.equal(await applies("https://a.example.org/any"), true);
  for (const href of [
    "https://a.example.org.test/",
    "https://a.test/.example.org",
    "http://a.example.org/",
    "https://a.example.org:8443/",
  ])
    assert.equal(await applies(href), false, href);
});

it("refuses unusable credentials at once, without quoting them", async () => {
  assert.throws(() => bearerAuth(undefined), /token must be/);
  assert.throws(() => bearerAuth("hunter2\nb"), /^(?!.*hunter2).*one line/s);
  assert.throws(() => basicAuth("a:b", "c"), /colon/);
  assert.throws(() => wsseAuth("a", "b", "rot13"), /no hash named rot13/);
  assert.throws(() => matchingAuth("example.org", bearerAuth("k")), /must start with/);
  await assert.rejects(sentWith({ authenticate() {} }), /must return a Request/);
});
