import assert from "node:assert/strict";
import { it } from "node:test";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { Provider } from "oidc-provider";
import { eventually, startApp } from "../../support/service.js";
import { listen } from "../client/servers.js";

const AUDIENCE = "https://phasebox.example";
const { privateKey } = await generateKeyPair("RS256", { extractable: true });

const { server, url: issuer } = await listen();
const provider = new Provider(issuer, {
  clients: [
    { client_id: "judge", client_secret: "secret", grant_types: ["client_credentials"], response_types: [] },
  ],
  jwks: { keys: [{ ...(await exportJWK(privateKey)), kid: "first" }] },
  ttl: { ClientCredentials: 600 },
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      getResourceServerInfo: () => ({ scope: "read phasebox:admin", accessTokenFormat: "jwt" }),
    },
  },
}).callback();
let brokenPath;
server.on("request", (request, response) =>
  request.url === brokenPath ? response.writeHead(502).end() : provider(request, response),
);

const startWith = (settings) =>
  startApp({
    PHASEBOX_WORKERS: "1",
    PHASEBOX_OIDC_ISSUER: issuer,
    PHASEBOX_OIDC_AUDIENCE: AUDIENCE,
    ...settings,
  });
const { http, logLines } = await startWith({
  PHASEBOX_OIDC_ADMIN_CLAIM: "scope=phasebox:admin",
  PHASEBOX_API_KEYS: "a-key-beside-the-tokens",
});

const as = (token) => ({ authorization: `Bearer ${token}` });
const now = Math.floor(Date.now() / 1000);
const claimsWith = (claims) => ({ iss: issuer, aud: AUDIENCE, sub: "student-01", exp: now + 600, ...claims });
const signed = (claims, key = privateKey, header = {}) =>
  new SignJWT(claimsWith(claims)).setProtectedHeader({ alg: "RS256", kid: "first", ...header }).sign(key);

async function granted(scope) {
  const response = await fetch(`${issuer}/token`, {
    method: "POST",
    headers: { authorization: `Basic ${btoa("judge:secret")}` },
    body: new URLSearchParams({ grant_type: "client_credentials", resource: AUDIENCE, scope }),
  });
  return (await response.json()).access_token;
}

it("takes a real issuer's tokens beside its keys, and an admin's by a scope", async () => {
  const [ordinary, admin] = [await granted("read"), await granted("read phasebox:admin")];
  await http.post("/run").set(as(ordinary)).send({ code: "" }).expect(200);
  await http.delete("/problems/none").set(as(ordinary)).expect(403);
  await http.delete("/problems/none").set(as(admin)).expect(404);
  await http.get("/runtimes").set(as("a-key-beside-the-tokens")).expect(200);
  await http.get("/runtimes").expect(401);
  assert.ok(!logLines.join().includes(ordinary));
});

it("keeps a subject's jobs across tokens, and from other subjects", async () => {
  const { body } = await http
    .post("/jobs")
    .set(as(await signed()))
    .send({ run: { code: "" } })
    .expect(202);
  await http
    .get(`/jobs/${body.id}`)
    .set(as(await signed({ exp: now + 900 })))
    .expect(200);
  await http
    .get(`/jobs/${body.id}`)
    .set(as(await signed({ sub: "student-02" })))
    .expect(404);
});

for (const [fault, token, message] of [
  ["has expired", () => signed({ exp: now - 60 }), /expired/],
  ["never expires", () => signed({ exp: undefined }), /"exp" claim is missing/],
  ["is not yet valid", () => signed({ nbf: now + 600 }), /"nbf"/],
  ["is for another service", () => signed({ aud: "https://mail.example" }), /"aud"/],
  ["names another issuer", () => signed({ iss: "https://id.example" }), /"iss"/],
  ["has no subject", () => signed({ sub: undefined }), /"sub"/],
  [
    "has another's signature",
    async () => signed({}, (await generateKeyPair("RS256")).privateKey),
    /not signed/,
  ],
  ["names an unknown key", () => signed({}, privateKey, { kid: "second" }), /not signed/],
  ["is signed with a shared secret", () => signed({}, new Uint8Array(32), { alg: "HS256" }), /not signed/],
  ["is not signed", () => new UnsecuredJWT(claimsWith()).encode(), /not signed/],
  ["is cut short", () => "eyJhbGciOi.e30.AAAA", /not signed/],
]) {
  it(`refuses a token that ${fault}`, async () => {
    const { body } = await http
      .get("/runtimes")
      .set(as(await token()))
      .expect(401);
    assert.match(body.error.message, message);
  });
}

it("finds an admin by a nested claim, and by no near miss", async () => {
  const nested = await startWith({ PHASEBOX_OIDC_ADMIN_CLAIM: "realm_access.roles=teacher" });
  for (const [realm_access, status] of [
    [{ roles: ["staff", "teacher"] }, 404],
    [{ roles: "teacher" }, 404],
    [{ roles: "not a teacher" }, 403],
    [{ roles: ["teachers"] }, 403],
    [null, 403],
  ])
    await nested.http
      .delete("/problems/none")
      .set(as(await signed({ realm_access })))
      .expect(status);
});

for (const path of ["/.well-known/openid-configuration", "/jwks"]) {
  it(`answers 503 while ${path} fails, then recovers`, async () => {
    brokenPath = path;
    const waiting = await startWith({ PHASEBOX_OIDC_ISSUER: `${issuer}/` });
    const headers = as(await signed({ scope: "phasebox:admin" }));
    await waiting.http.get("/runtimes").set(headers).expect(503).expect("retry-after", "1");
    assert.match(waiting.logLines.join(), /PHASEBOX_OIDC_ISSUER/);
    brokenPath = undefined;
    await eventually(async () => (await waiting.http.get("/runtimes").set(headers)).ok);
    // With no claim set for it, no token is an admin's.
    await waiting.http.delete("/problems/none").set(headers).expect(403);
  });
}
