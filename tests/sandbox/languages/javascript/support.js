import { describe, it } from "node:test";
import { DEFAULT_LIMITS } from "../../../../sandbox/limits.ts";
import { assertMatches } from "../../../support/cases.js";
import { startApp } from "../../../support/service.js";

const { service } = await startApp();

/** Straight into the sandbox, which takes `call` and `testCode` and shows all that it knows. */
export function run(code, { language = "javascript", files = {}, limits, ...input } = {}) {
  const defaults = { stdin: "", args: [], seed: 0, limits: { ...DEFAULT_LIMITS, ...limits } };
  return service.sandbox.run({ language, code, files }, { ...defaults, ...input });
}

/** A test for each row: a name, the code, the fields expected of the result, and the rest of the request. */
export function testRuns(title, rows, shared = {}) {
  describe(title, () => {
    for (const [name, code, expected, request] of rows) {
      it(name, async () => assertMatches(await run(code, { ...shared, ...request }), expected));
    }
  });
}
