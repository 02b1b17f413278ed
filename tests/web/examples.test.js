import assert from "node:assert/strict";
import { it } from "node:test";
import { LANGUAGE_IDS } from "../../sandbox/languages/index.ts";
import { EXAMPLES } from "../../web/examples.ts";
import { startApp } from "../support/service.js";

const { run, http } = await startApp();

const MEANT_TO_FAIL = { "Find the mistake": "runtime_error", "A loop that never ends": "step_limit" };

it("has examples for every language", () => {
  assert.deepEqual(new Set(Object.keys(EXAMPLES)), new Set(LANGUAGE_IDS));
});

for (const [language, examples] of Object.entries(EXAMPLES)) {
  for (const { title, sheet } of examples) {
    it(`${language}: ${title}`, async () => {
      const { code, stdin, tests } = sheet;
      const { status, error } = await run({ language, code, stdin, limits: { steps: 1e6 } });
      assert.equal(status, MEANT_TO_FAIL[title] ?? "ok", error?.message);
      if (tests.length > 0)
        await http
          .post("/grade")
          .send({ language, code, tests })
          .expect(200, /"verdict":"accepted","score":3,/);
    });
  }
}
