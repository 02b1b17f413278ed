/** Half a surrogate pair makes JSON that PHP and other strict parsers refuse. */
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { wellFormedJson } from "../../src/text/well-formed-json.ts";
import { startApp } from "../support/service.js";

const { http } = await startApp();

const HALF = "\ud83d";
const THROWING = { language: "javascript", code: 'throw Error("a" + "🐢"[0])' };
const GRADING = { ...THROWING, tests: [{ name: HALF, expectedStdout: HALF }] };

function assertMended({ text }) {
  assert.doesNotMatch(text, /(?<!\\)\\ud83d/);
  assert.match(text, /\uFFFD/);
}

it("mends every lone half, and changes nothing else", () => {
  const text = fc.string({ unit: fc.constantFrom("\\", "u", "ud83d", HALF, "\udc22", '"', "\ud7ff") });
  const holds = (value) => assert.deepEqual(JSON.parse(wellFormedJson([value])), [value.toWellFormed()]);
  fc.assert(fc.property(text, holds), { seed: 1 });
});

describe("half a surrogate pair", () => {
  const posts = {
    "/run": THROWING,
    "/grade": GRADING,
    "/grade?format=gradescope": GRADING,
    "/grade?format=junit": GRADING,
    "/api/v2/execute": { language: HALF, version: "*", files: [{ content: "" }] },
    "/submissions?wait=true&fields=*": { language_id: 63, source_code: THROWING.code, stdin: HALF },
  };
  for (const [route, body] of Object.entries(posts)) {
    it(`is mended in the answer of ${route}`, async () => assertMended(await http.post(route).send(body)));
  }

  it("is mended in a stored problem", async () => {
    assertMended(await http.put("/problems/half").send({ title: HALF, tests: GRADING.tests }));
    assertMended(await http.get("/problems/half"));
    assertMended(await http.get("/problems"));
  });

  it("is mended in a job", async () => {
    const { body } = await http.post("/jobs").send({ run: THROWING, metadata: { HALF } }).expect(202);
    assertMended(await http.get(`/jobs/${body.id}?wait=10`));
  });
});
