// Faults that users of other judges have reported, with Phel as the input.
import assert from "node:assert/strict";
import { it } from "node:test";
import { inParallel } from "../../bench/support/measure.ts";
import { startApp } from "../support/service.js";

const { run, http } = await startApp();

it("stops a macro that never returns, and holds up no other program (judge0/judge0#64)", async () => {
  const endless = run({
    language: "phel",
    code: "(defmacro m [] (loop [] (recur))) (m)",
    limits: { steps: 5e7 },
  });
  const valid = Array.from({ length: 10 }, (_, index) => run({ language: "phel", code: `(* 2 ${index})` }));
  assert.equal((await endless).status, "step_limit");
  for (const [index, { returnValue }] of (await Promise.all(valid)).entries())
    assert.equal(returnValue, 2 * index);
});

it("accepts a source and an answer that start with a byte-order mark (MikeMirzayanov/testlib#81)", async () => {
  const request = { language: "phel", code: "\uFEFF(println 7)", tests: [{ expectedStdout: "\uFEFF7" }] };
  assert.equal((await http.post("/grade").send(request).expect(200)).body.verdict, "accepted");
});

it("gives each of many tests in one request fresh state (judge0/judge0#223)", async () => {
  const code = '(php/putenv (str "K=" (php/getenv "K") "1")) (println (php/getenv "K"))';
  const request = { language: "phel", code, tests: Array(30).fill({ expectedStdout: "1" }) };
  assert.equal((await http.post("/grade").send(request).expect(200)).body.score, 30);
});

it("answers 1,000 runs alike, with a restart midway (laverdet/isolated-vm#254)", async () => {
  const request = { language: "phel", code: "(println (map inc [1 2]) (rand-int 1000000))", seed: 1 };
  const answers = new Set();
  for (const _ of ["before", "after"]) {
    const app = await startApp();
    await inParallel(500, 4, async () => {
      const { status, stdout, usage } = await app.run(request);
      answers.add(`${status} ${usage.steps} ${stdout}`);
    });
    await app.close();
  }
  assert.match([...answers].join(), /^ok \d+ @\[2 3\] \d+\n$/);
});
