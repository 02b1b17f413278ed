// People set limits by these counts, so a change to any of them breaks their problems.
import assert from "node:assert/strict";
import { it } from "node:test";
import { startApp } from "../../../support/service.js";

const { run } = await startApp();

const COUNTS = [
  ["", 0],
  ["prn 'hi'\nreturn + 1 2", 2],
  ["let i 0\nwhile (not_eq i 10):\n    inc i", 2 + 10 * 2],
  ["for (i (seq 0 100)):\n    let x i", 1 + 100 * 2],
  ["for (i [1 2 3]):\n    let x i", 1 + 3 + 3 * 2],
  ["def (f):\n    return 1\nf\nf", 1 + 2 * 3],
  ["let xs (seq 0 1000)", 1 + 1000],
  ["let xs (seq 0 1000)\nlet ys xs", 2 + 2000],
  ["sum (seq 0 1000)", 1 + 2000],
  ["sort (seq 0 1000)", 1 + 2000 + 1000 * 10],
  ["prn (* 'x' 1600)", 1 + 100 + 100],
  ["pow 2 6400", 1 + 100 * 10],
];

for (const [code, steps] of COUNTS) {
  it(`${JSON.stringify(code)} takes ${steps} steps`, async () => {
    const enough = await run({ code, limits: { steps: Math.max(steps, 1) } });
    assert.deepEqual([enough.status, enough.usage.steps], ["ok", steps]);
    if (steps === 0) return;
    const short = await run({ code, limits: { steps: steps - 1 } });
    assert.deepEqual([short.status, short.usage.steps], ["step_limit", steps - 1]);
  });
}

it("counts exactly past the size of the meter's tank", async () => {
  const code = "let s (* 'x' 16000000)\nfor (i (seq 0 2500)):\n    eq s s";
  const { usage } = await run({ code, limits: { steps: 3e9 } });
  assert.equal(usage.steps, 2 + 1e6 + 2500 * (2 + 1e6));
});
