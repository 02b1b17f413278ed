import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { describe, it } from "node:test";
import fc from "fast-check";
import { startApp } from "../../../../support/service.js";
import { GENERATORS } from "./generators.js";
import { assertAgreesWithPhp, needsPhp, quoted } from "./oracle.js";

const { run } = await startApp();
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns });

describe("random calls agree with php-cli", needsPhp, () => {
  for (const [topic, calls] of Object.entries(GENERATORS)) {
    it(topic, () => assertAgreesWithPhp(run, sample(calls, 150)));
  }
});

describe("for any bytes", () => {
  const buffers = sample(fc.uint8Array({ maxLength: 80 }), 60).map((octets) => Buffer.from(octets));
  const literals = buffers.map((buffer) => quoted(buffer.toString("latin1"))).join(" ");
  const each = async (body) =>
    (await run({ language: "phel", code: `(for [s :in [${literals}]] ${body})` })).returnValue;

  for (const [encode, decode] of [
    ["base64_encode", "base64_decode"],
    ["bin2hex", "hex2bin"],
    ["urlencode", "urldecode"],
    ["rawurlencode", "rawurldecode"],
    ["addslashes", "stripslashes"],
    ["serialize", "unserialize"],
  ]) {
    it(`${decode} undoes ${encode}`, async () => {
      const hex = buffers.map((buffer) => buffer.toString("hex"));
      assert.deepEqual(await each(`(php/bin2hex (php/${decode} (php/${encode} s)))`), hex);
    });
  }

  it("a quoted pattern matches its own text", async () => {
    const matches = await each('(php/preg_match (str "/^" (php/preg_quote s "/") "$/D") s)');
    assert.deepEqual(matches, Array(buffers.length).fill(1));
  });

  it("digests are Node's", async () => {
    const names = ["md5", "sha1", "sha256", "sha512"];
    const expected = buffers.map((buffer) =>
      names.map((name) => createHash(name).update(buffer).digest("hex")),
    );
    assert.deepEqual(await each(`[${names.map((name) => `(php/hash "${name}" s)`).join(" ")}]`), expected);
  });
});

it("JSON comes back as it went in", async () => {
  const values = sample(fc.jsonValue({ maxDepth: 3 }), 100).map((value) => JSON.stringify(value));
  const code = '(foreach [line (php/file "php://stdin")] (println (php/json_encode (php/json_decode line))))';
  const { stdout } = await run({ language: "phel", code, stdin: values.join("\n") });
  const parsed = (lines) => lines.map((line) => JSON.parse(line));
  assert.deepEqual(parsed(stdout.trimEnd().split("\n")), parsed(values));
});
