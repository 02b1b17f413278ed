/** Against oidc-provider, and an API that asks it whether each token is good. */
import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { beforeEach, it } from "node:test";
import { inspect } from "node:util";
import { errors, Provider } from "oidc-provider";
import {
  errorPlugin,
  MemoryRecorder,
  MemoryTokenCache,
  NetworkError,
  oauth2Plugin,
  recordPlugin,
  redirectPlugin,
  withGrantParameters,
} from "../../../../src/client/http/index.ts";
import { eventually } from "../../../support/service.js";
import { clientWith, hangUp, listen, redirect, serve, serveInTurn } from "../servers.js";

const EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
const ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
const SECRET = "open-sesame, and long enough to sign with";
const LIFE_SECONDS = 600;

const { server, url: issuer } = await listen();
const provider = new Provider(issuer, {
  clients: ["client_secret_basic", "client_secret_post", "client_secret_jwt"].map((method) => ({
    client_id: method,
    client_secret: SECRET,
    token_endpoint_auth_method: method,
    grant_types: ["client_credentials", EXCHANGE],
    response_types: [],
  })),
  features: { clientCredentials: { enabled: true }, devInteractions: { enabled: false } },
  jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
  scopes: ["read", "write"],
  ttl: { ClientCredentials: LIFE_SECONDS },
  clockTolerance: 0,
});
provider.registerGrantType(
  EXCHANGE,
  async (context) => {
    const { params, client } = context.oidc;
    const subject = await provider.ClientCredentials.find(params.subject_token);
    if (!subject || params.subject_token_type !== ACCESS_TOKEN) throw new errors.InvalidGrant();
    const token = await new provider.ClientCredentials({
      client,
      scope: `${subject.scope} ${params.audience}`,
    }).save();
    context.body = { access_token: token, issued_token_type: ACCESS_TOKEN, token_type: "Bearer" };
  },
  ["subject_token", "subject_token_type", "audience"],
);
server.on("request", provider.callback());

let grants = 0;
provider.on("grant.success", () => grants++);
beforeEach(() => {
  grants = 0;
});

const tokenOf = ({ headers }) => headers.authorization?.replace("Bearer ", "");
const serveApi = () =>
  serve(async (request) => {
    const token = await provider.ClientCredentials.find(tokenOf(request));
    return token ? { body: token.scope ?? "" } : { status: 401 };
  });
const plugin = (options) =>
  oauth2Plugin({ issuer, clientId: "client_secret_basic", clientSecret: SECRET, ...options });
const read = async (client, request) => (await client.send(request)).text();
const fifty = async (client, url) =>
  new Set(
    (await Promise.all(Array.from({ length: 50 }, () => client.send(url)))).map(({ status }) => status),
  );

it("gets a token by client credentials from a discovered endpoint, and keeps it", async () => {
  const { url } = await serveApi();
  const client = clientWith(plugin({ grantParameters: { scope: "read" } }));
  assert.deepEqual([await read(client, url), await read(client, url), grants], ["read", "read", 1]);
});

for (const method of ["client_secret_basic", "client_secret_post", "client_secret_jwt"]) {
  it(`authenticates to a given endpoint by ${method}`, async () => {
    const { url } = await serveApi();
    const options = { tokenEndpoint: `${issuer}/token`, clientId: method, clientAuthentication: method };
    assert.equal((await clientWith(plugin(options)).send(url)).status, 200);
  });
}

it("fetches one token for 50 requests at once, and one more when all 50 are refused", async () => {
  const { url, seen } = await serveApi();
  const client = clientWith(plugin());
  assert.deepEqual([await fifty(client, url), grants], [new Set([200]), 1]);
  await (await provider.ClientCredentials.find(tokenOf(seen[0]))).destroy();
  assert.deepEqual([await fifty(client, url), grants], [new Set([200]), 2]);
});

it("replaces a token that has expired, before it sends", async (test) => {
  test.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  const { url, seen } = await serveApi();
  const client = clientWith(plugin());
  for (const seconds of [0, LIFE_SECONDS - 5, 10]) {
    test.mock.timers.tick(seconds * 1000);
    assert.equal((await client.send(url)).status, 200);
  }
  assert.deepEqual([seen.length, grants], [3, 2]);
});

it("replaces an expired token that its cache still held, and sends the body again", async (test) => {
  test.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  const { url, seen } = await serveApi();
  const client = clientWith(plugin({ cache: new Map() }), errorPlugin());
  await client.send(url);
  test.mock.timers.tick((LIFE_SECONDS + 5) * 1000);
  await client.send(url, { method: "POST", body: "data" });
  assert.deepEqual([seen.map(({ body }) => body), grants], [["", "data", "data"], 2]);
});

it("exchanges a request's own token, over the default parameters", async () => {
  const { url } = await serveApi();
  const lives = [];
  const cache = new Map();
  const watched = {
    get: async (key) => cache.get(key),
    set: (key, token, life) => cache.set(key, token) && lives.push(life),
  };
  const grantParameters = { grant_type: EXCHANGE, subject_token_type: ACCESS_TOKEN, audience: "judge" };
  const client = clientWith(plugin({ grantParameters, cache: watched }));
  const owner = await provider.Client.find("client_secret_post");
  const [first, second] = await Promise.all(
    ["read", "write"].map((scope) => new provider.ClientCredentials({ client: owner, scope }).save()),
  );
  const exchange = (parameters) => read(client, withGrantParameters(new Request(url), parameters));

  assert.equal(await exchange({ subject_token: first }), "read judge");
  assert.equal(await exchange({ subject_token: second, audience: "admin" }), "write admin");
  assert.equal(await exchange({ audience: "judge", subject_token: first }), "read judge");
  assert.deepEqual(lives, [1_800, 1_800]);
  assert.doesNotMatch([...cache.keys()].join(), new RegExp(`${first}|sesame`));
  await assert.rejects(exchange({ subject_token: "unknown" }), {
    name: "OAuth2Error",
    code: "invalid_grant",
  });
});

it("keys a shared cache by client and host", async () => {
  const [one, two] = [await serveApi(), await serveApi()];
  const cache = new MemoryTokenCache();
  const other = { clientId: "client_secret_post", clientAuthentication: "client_secret_post" };
  for (const [options, { url }, expected] of [
    [{}, one, 1],
    [{}, one, 1],
    [{}, two, 2],
    [other, one, 3],
  ]) {
    await clientWith(plugin({ cache, ...options })).send(url);
    assert.equal(grants, expected);
  }
});

it("when lazy, gets a token only after a 401 or a 403", async () => {
  const { url, seen } = await serveInTurn({}, { status: 403 });
  const client = clientWith(plugin({ lazy: true }));
  for (let count = 0; count < 3; count++) assert.equal((await client.send(url)).status, 200);
  assert.deepEqual(
    [seen.map((request) => Boolean(tokenOf(request))), grants],
    [[false, false, true, true], 1],
  );
});

it("retries once, also behind a redirect", async () => {
  const { url, seen } = await serve((request) =>
    request.url === "/" ? redirect(302, "/new") : { status: 401 },
  );
  assert.equal((await clientWith(plugin(), redirectPlugin()).send(url)).status, 401);
  assert.deepEqual(
    seen.map((request) => request.url),
    ["/", "/new", "/new"],
  );
});

it("neither sends nor fetches a token for another origin, in either order", async () => {
  const other = await serveApi();
  const { url } = await serve(() => redirect(302, other.url));
  const plugins = [plugin(), redirectPlugin()];
  await clientWith(...plugins).send(url);
  await clientWith(...plugins.reverse()).send(url);
  assert.deepEqual([other.seen.map(tokenOf), grants], [[undefined, undefined], 1]);
});

it("keeps the token and the secret out of a recording of the token request", async () => {
  const { url, seen } = await serveApi();
  const recorder = new MemoryRecorder();
  await clientWith(plugin({ transport: clientWith(recordPlugin(recorder)) })).send(url);
  const recorded = JSON.stringify([...recorder.recordings]);
  assert.match(recorded, /access_token/);
  assert.doesNotMatch(recorded, new RegExp(`${tokenOf(seen[0])}|sesame`));
});

it("says why it got no token, and sends nothing", async () => {
  const { url, seen } = await serveApi();
  const error = await clientWith(plugin({ clientSecret: "wrong-sesame" }))
    .send(url)
    .catch((error) => error);
  assert.deepEqual([error.name, error.code, seen.length], ["OAuth2Error", "invalid_client", 0]);
  assert.doesNotMatch(inspect(error), /sesame/);
});

it("does not remember that the authorization server was down", async () => {
  const { url } = await serveApi();
  const down = await serve(() => hangUp);
  let failures = 1;
  const flaky = (request, next) => next(failures-- > 0 ? new Request(down.url) : request);
  const client = clientWith(plugin({ transport: clientWith(flaky) }));
  await assert.rejects(client.send(url), NetworkError);
  assert.equal((await client.send(url)).status, 200);
});

it("lets one request abort its wait for a token that others share", async () => {
  const { url } = await serveApi();
  let release;
  const held = (request, next) =>
    new Promise((resolve) => {
      release = resolve;
    }).then(() => next(request));
  const client = clientWith(plugin({ tokenEndpoint: `${issuer}/token`, transport: clientWith(held) }));
  const controller = new AbortController();
  const [leaving, staying] = [client.send(url, { signal: controller.signal }), client.send(url)];
  await eventually(() => release);
  controller.abort();
  await assert.rejects(leaving, { name: "AbortError" });
  release();
  assert.equal((await staying).status, 200);
});

it("refuses unusable options at once", () => {
  assert.throws(() => plugin({ issuer: undefined }), /issuer or a tokenEndpoint/);
  assert.throws(() => plugin({ issuer: "http://example.org" }), /unencrypted/);
  assert.throws(() => plugin({ clientAuthentication: "magic" }), /must be one of/);
  assert.throws(
    () => plugin({ clientAuthentication: "client_secret_post", clientSecret: undefined }),
    /clientSecret/,
  );
});
