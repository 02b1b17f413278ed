import assert from "node:assert/strict";
import { it } from "node:test";
import { readAccessSettings } from "../../../src/access/settings.ts";

const ISSUER = { PHASEBOX_OIDC_ISSUER: "https://id.example", PHASEBOX_OIDC_AUDIENCE: "phasebox" };

it("reads lists as people write them", () => {
  const settings = readAccessSettings({
    PHASEBOX_API_KEYS: " one, two ,\r\nthree,",
    PHASEBOX_ALLOW_ANONYMOUS: "TRUE",
    PHASEBOX_CORS_ORIGINS: "HTTPS://Judge.Example:443/, http://localhost:5173, capacitor://localhost",
    PHASEBOX_TRUSTED_PROXIES: "loopback, 192.0.2.0/24, 2001:db8::1",
  });
  assert.deepEqual(settings, {
    apiKeys: ["one", "two", "three"],
    adminKeys: [],
    issuer: undefined,
    allowAnonymous: true,
    corsOrigins: ["https://judge.example", "http://localhost:5173", "capacitor://localhost"],
    trustedProxies: ["loopback", "192.0.2.0/24", "2001:db8::1"],
  });
});

for (const [name, settings] of [
  ["PHASEBOX_API_KEYS", { PHASEBOX_API_KEYS: " , " }],
  ["PHASEBOX_ADMIN_KEYS", { PHASEBOX_ADMIN_KEYS: "sesame-1 sesame-2" }],
  ["PHASEBOX_ADMIN_KEYS", { PHASEBOX_ADMIN_KEYS: "sesame-é" }],
  ["PHASEBOX_ALLOW_ANONYMOUS", { PHASEBOX_ALLOW_ANONYMOUS: "perhaps" }],
  ["PHASEBOX_CORS_ORIGINS", { PHASEBOX_CORS_ORIGINS: "judge.example" }],
  ["PHASEBOX_CORS_ORIGINS", { PHASEBOX_CORS_ORIGINS: "https://judge.example/app" }],
  ["PHASEBOX_CORS_ORIGINS", { PHASEBOX_CORS_ORIGINS: "https://*.example" }],
  ["PHASEBOX_TRUSTED_PROXIES", { PHASEBOX_TRUSTED_PROXIES: "true" }],
  ["PHASEBOX_TRUSTED_PROXIES", { PHASEBOX_TRUSTED_PROXIES: "0.0.0.0/0" }],
  ["PHASEBOX_OIDC_ISSUER", { ...ISSUER, PHASEBOX_OIDC_ISSUER: "http://id.example" }],
  ["PHASEBOX_OIDC_ISSUER", { ...ISSUER, PHASEBOX_OIDC_ISSUER: "" }],
  ["PHASEBOX_OIDC_AUDIENCE", { ...ISSUER, PHASEBOX_OIDC_AUDIENCE: "" }],
  ["PHASEBOX_OIDC_ADMIN_CLAIM", { ...ISSUER, PHASEBOX_OIDC_ADMIN_CLAIM: "teacher" }],
]) {
  it(`names ${name}, and no key, when it is "${settings[name]}"`, () => {
    assert.throws(() => readAccessSettings(settings), {
      name: "SettingError",
      message: new RegExp(`^${name} must(?!.*sesame)`),
    });
  });
}
