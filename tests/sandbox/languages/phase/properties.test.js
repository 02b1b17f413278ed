import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { startApp } from "../../../support/service.js";

const { run } = await startApp();

const floorDivide = (left, right) =>
  left / right - (left % right !== 0n && left < 0n !== right < 0n ? 1n : 0n);
const OPERATIONS = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": floorDivide,
  mod: (left, right) => left - floorDivide(left, right) * right,
  eq: (left, right) => BigInt(left === right),
};

const nearEdge = fc
  .tuple(
    fc.constantFrom(0n, 2n ** 31n, 2n ** 32n, 94_906_266n, 2n ** 53n, 2n ** 64n),
    fc.bigInt(-2n, 2n),
    fc.constantFrom(1n, -1n),
  )
  .map(([edge, offset, sign]) => (edge + offset) * sign);

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc
      .oneof(nearEdge, fc.bigInt(-(2n ** 54n), 2n ** 54n), fc.bigInt(-99n, 99n))
      .map((value) => ({ code: `${value}`, value })),
    fc
      .tuple(fc.constantFrom(...Object.keys(OPERATIONS)), tie("expression"), tie("expression"))
      .map(([name, left, right]) => {
        if (right.value === 0n && (name === "/" || name === "mod")) return left;
        return {
          code: `(int (${name} ${left.code} ${right.code}))`,
          value: OPERATIONS[name](left.value, right.value),
        };
      }),
    fc
      .tuple(tie("expression"), fc.bigInt(0n, 3n))
      .map(([base, exponent]) => ({ code: `(pow ${base.code} ${exponent})`, value: base.value ** exponent })),
  ),
}));

it("computes integers as BigInt does, both inlined in a function and not", async () => {
  const property = fc.asyncProperty(
    fc.array(expression, { minLength: 25, maxLength: 25 }),
    async (expressions) => {
      const lines = expressions.map(({ code }) => `prn ${code}\n`);
      const { stdout } = await run({ code: `${lines.join("")}def (f):\n ${lines.join(" ")}f` });
      assert.equal(
        stdout,
        expressions
          .map(({ value }) => `${value}\n`)
          .join("")
          .repeat(2),
      );
    },
  );
  await fc.assert(property, { seed: 2019, numRuns: 60 });
});

it("gives any text a result or an error with a place", async () => {
  const pieces =
    "if while for def return and or not prn let inc T None x f + * seq get push 1 -7 'a' ' ( ) [ ] : # ### \\ 😀".split(
      " ",
    );
  const nearlyPhase = fc
    .array(fc.constantFrom(...pieces, "\n", "\n  ", "\n\t", "):\n "), { maxLength: 12 })
    .map((parts) => parts.join(" ").trim());
  const property = fc.asyncProperty(
    fc.oneof(fc.string({ unit: "binary" }), nearlyPhase, nearlyPhase),
    async (code) => {
      const { status, error } = await run({ code, limits: { steps: 10_000 } });
      assert.ok(status === "ok" || (error.line >= 1 && error.column >= 1), JSON.stringify(error));
    },
  );
  await fc.assert(property, { seed: 2019, numRuns: 300 });
});
