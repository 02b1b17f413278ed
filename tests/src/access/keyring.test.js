import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { credentialsIn } from "../../../src/access/credentials.ts";
import { Keyring } from "../../../src/access/keyring.ts";

const key = fc.stringMatching(/^[!-+\--~]{1,40}$/).filter((text) => !/^(?:bearer|basic)$/i.test(text));

it("gives a key the id that stored jobs know it by", () => {
  // The first half of the SHA-256 of "abc", from FIPS 180.
  assert.equal(new Keyring(["abc"], []).identify(["abc"]).id, "key:ba7816bf8f01cfea414140de5dae2223");
});

it("finds any key in each header that can carry it, and takes no other for it", () => {
  const headersWith = (text) => [
    { authorization: `Bearer ${text}` },
    { authorization: `bEARER  ${text}` },
    { authorization: `Basic ${btoa(`:${text}`)}` },
    { authorization: text },
    { "x-auth-token": text },
  ];
  const property = fc.property(key, key, (right, extra) => {
    const keyring = new Keyring([right], []);
    for (const headers of headersWith(right)) assert.ok(keyring.identify(credentialsIn(headers)));
    for (const wrong of [right + extra, extra + right, right.slice(1)])
      for (const headers of headersWith(wrong))
        assert.equal(keyring.identify(credentialsIn(headers)), undefined);
  });
  fc.assert(property, { seed: 7 });
});

it("takes a key in both lists as an admin's", () => {
  assert.equal(new Keyring(["both"], ["both"]).identify(["both"]).isAdmin, true);
});

it("lets a second, admin key lend its rights to the first", () => {
  const keyring = new Keyring(["user", "other"], ["admin"]);
  const { id } = keyring.identify(["user"]);
  assert.deepEqual(keyring.identify(["user", "admin"]), { id, isAdmin: true });
  assert.deepEqual(keyring.identify(["user", "other", "wrong"]), { id, isAdmin: false });
});
