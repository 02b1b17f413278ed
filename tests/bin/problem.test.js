import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { suggestStepLimit } from "../../src/problems/verify.ts";
import { assertMatches } from "../support/cases.js";
import { folderWith, phasebox } from "../support/command.js";
import { DOUBLE } from "../support/grading.js";
import { startApp, temporaryFolder } from "../support/service.js";

const PACKAGE = {
  "Double it/data/secret/1.in": "1",
  "Double it/data/secret/1.ans": "2",
  "Double it/output_validator/check.py": "",
};

it("imports a problem into a running service, and warns of its validator", async () => {
  const env = { PHASEBOX_DATA_DIR: temporaryFolder(), PHASEBOX_WORKERS: "1" };
  const { http } = await startApp(env);
  const options = { cwd: folderWith(PACKAGE), env };
  assertMatches(await phasebox(["problem", "import", "Double it"], options), {
    code: 0,
    stdout: /Stored the problem "Double-it"/,
    stderr: /warning: The package's Python output validator/,
  });
  const { stdout } = await phasebox(["problem", "import", "Double it", "--print"], options);
  await http.put("/problems/printed").send(JSON.parse(stdout)).expect(201);
  for (const id of ["Double-it", "printed"])
    assert.equal((await http.post(`/problems/${id}/grade`).send({ code: DOUBLE })).body.verdict, "accepted");
});

for (const name of ["digit-sum", "gcd/problem.yaml", "factors"]) {
  it(`verifies the example ${name}`, async () => {
    const { code, stdout } = await phasebox(["problem", "verify", `examples/course/${name}`]);
    assert.equal(code, 0, stdout);
    assert.match(stdout, /wrong answer .* as expected.*Suggested step limit: \d+/s);
    if (name === "digit-sum") assert.ok(readFileSync("docs/teaching.md", "utf8").includes(stdout), stdout);
  });
}

it("fails on a solution that does not get its folder's verdict, and names those it cannot run", async () => {
  const cwd = folderWith({
    ...PACKAGE,
    "Double it/submissions/accepted/good/main.phs": DOUBLE,
    "Double it/submissions/accepted/other.cc": "",
    "Double it/submissions/wrong_answer/crash.phs": "int 'x'",
    "Double it/submissions/wrong_answer/right.phs": DOUBLE,
  });
  const { code, stdout } = await phasebox(["problem", "verify", "Double it"], { cwd });
  assert.equal(code, 1);
  assertMatches(stdout.split("\n").slice(1, 5), [
    /good .* as expected/,
    /other.cc +not run/,
    /crash.phs +runtime error .* unexpected .*ValueError/,
    /right.phs +accepted .* unexpected +It passes every test/,
  ]);
});

it("suggests a limit between the accepted solutions and the slow ones", () => {
  const accepted = { kind: "accepted", outcome: "as expected", steps: 123_456 };
  const slow = (verdict, steps) => ({ kind: "time_limit_exceeded", result: { verdict }, steps });
  const suggest = (...findings) => suggestStepLimit([accepted, ...findings], 1e10).steps;
  assert.equal(suggest(), 1_300_000);
  assert.equal(suggest(slow("accepted", 900_000)), 600_000);
  assert.equal(suggest(slow("step_limit", 600_000)), 600_000);
  assert.equal(suggest(slow("accepted", 300_000)), undefined);
  assert.equal(suggestStepLimit([slow("accepted", 1)], 1e10), undefined);
});
