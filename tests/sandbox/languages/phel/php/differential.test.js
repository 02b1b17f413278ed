import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { startApp, temporaryFolder } from "../../../../support/service.js";
import { assertAgreesWithPhp, needsPhp } from "./oracle.js";

const { run } = await startApp();
const folder = new URL("expressions/", import.meta.url);

describe("the PHP library agrees with php-cli", needsPhp, () => {
  for (const name of readdirSync(folder)) {
    const expressions = readFileSync(new URL(name, folder), "utf8").split("\n").filter(Boolean);
    it(`on ${expressions.length} expressions in ${name}`, () =>
      assertAgreesWithPhp(run, expressions, temporaryFolder()));
  }
});
