import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertMatches, testCases } from "../support/cases.js";
import { DOUBLE, elementsOf, failing, passing, verdictsOf } from "../support/grading.js";
import { eventually, startApp } from "../support/service.js";

const { http, service, run } = await startApp({ PHASEBOX_WORKERS: "1" });
const post = (request, query = "") => http.post(`/grade${query}`).send({ code: DOUBLE, ...request });
const grade = async (request) => (await post(request).expect(200)).body;
const program = (code, language = "javascript") => ({ type: "program", language, code });

testCases(http, "grading");

describe("a request that makes no sense", () => {
  const grouped = (...groups) => ({ tests: [passing({ group: "a" }), passing({ group: "b" })], groups });
  const REFUSED = [
    [{ tests: [] }, /tests must have at least 1 item/],
    [{ tests: Array(5_000).fill(passing()) }, /tests must have at most 1000 items/],
    [{ tests: [{ stdin: "1" }] }, /tests\[0\] needs expectedStdout, expectedValue or testCode/],
    [{ tests: [{ expectedStdOut: "" }] }, /did you mean "expectedStdout"/],
    [{ tests: [passing({ points: -1 })] }, /tests\[0\].points must be at least 0/],
    [{ tests: [passing()], checker: { type: "fuzzy" } }, /checker.type must be one of lines, exact/],
    [{ tests: [passing()], checker: { type: "lines", absoluteTolerance: 1 } }, /unknown key/],
    [grouped({ name: "a" }), /tests\[1\].group names "b"/],
    [grouped({ name: "a" }, { name: "b" }, { name: "c" }), /groups\[2\] has no tests/],
    [grouped({ name: "a" }, { name: "b" }, { name: "a" }), /name is used twice/],
    [grouped({ name: "a", requires: ["z"] }, { name: "b" }), /requires names "z"/],
    [grouped({ name: "a", requires: ["b"] }, { name: "b", requires: ["a"] }), /circle/],
  ];
  for (const [request, message] of REFUSED) {
    it(`is refused: ${message.source}`, async () => {
      assert.match((await post(request).expect(400)).body.error.message, message);
    });
  }
});

describe("groups", () => {
  it("run a required group first, wherever it is listed, and skip all that depends on it", async () => {
    const result = await grade({
      tests: [passing({ group: "c" }), passing({ group: "b" }), failing({ group: "a" }), passing()],
      groups: [{ name: "c", requires: ["b"] }, { name: "b", requires: ["a"] }, { name: "a" }],
    });
    assert.deepEqual(verdictsOf(result), ["skipped", "skipped", "wrong_answer", "accepted"]);
    assertMatches(result, { verdict: "wrong_answer", score: 1, maxScore: 4 });
    assert.match(result.tests[1].message, /the group "a" did not pass/);
  });

  it("wait for a checker program's verdicts before deciding what to skip", async () => {
    const checker = program(
      "def (check input expected actual):\n    return eq (int expected) (int actual)",
      "phase",
    );
    const tests = [passing({ group: "a" }), failing({ group: "a" }), passing({ group: "b" }), passing()];
    const groups = [{ name: "a" }, { name: "b", requires: ["a"] }];
    const start = ["accepted", "wrong_answer", "skipped"];
    assert.deepEqual(verdictsOf(await grade({ checker, tests, groups })), [...start, "accepted"]);
    assert.deepEqual(verdictsOf(await grade({ checker, tests, stopOnFailure: true })), [...start, "skipped"]);
  });

  it("share their points by weight, or give all the worst test's share", async () => {
    const tests = (group) => [
      { stdin: "1", group, points: 3 },
      { stdin: "0.5", group },
    ];
    const { groups } = await grade({
      code: "",
      checker: program("const check = (input) => Number(input)"),
      tests: ["sum", "min", "all"].flatMap(tests),
      groups: ["sum", "min", "all"].map((name) => ({ name, scoring: name, points: 8 })),
    });
    assertMatches(groups, [{ score: 7 }, { score: 4 }, { score: 0 }]);
  });
});

describe("a hidden test", () => {
  const secret = { stdin: "s3cret", expectedStdout: "s3cret!", hidden: true, hint: "s3cret" };

  it("shows four fields, and nothing more in any format", async () => {
    const request = { code: "let s input\nprn s\nint s", tests: [secret] };
    assert.deepEqual((await grade(request)).tests, [
      { name: "test 1", verdict: "runtime_error", score: 0, maxScore: 1 },
    ]);
    for (const format of ["junit", "gradescope"])
      assert.doesNotMatch((await post(request, `?format=${format}`).expect(200)).text, /s3cret/);
  });

  it("keeps the checker's message back", async () => {
    const checker = program("const check = (input) => [false, input]");
    assert.doesNotMatch((await post({ code: "", checker, tests: [secret] }).expect(200)).text, /s3cret/);
  });

  it("cannot be read out through a macro's compile error", async () => {
    const code = "(defmacro m [] (throw (php/new \\Exception (php/strval (php/fgets php/STDIN))))) (m)";
    const { body, text } = await post({ language: "phel", code, tests: [secret] }).expect(200);
    assert.equal(body.error.type, "MacroError");
    assert.doesNotMatch(text, /s3cret/);
  });

  it("still lets the student see a compile error", async () => {
    const result = await grade({ code: "\nprn (", tests: [secret, secret] });
    assertMatches(result, { error: { type: "SyntaxError", line: 2 } });
    assert.deepEqual(verdictsOf(result), ["compile_error", "compile_error"]);
  });
});

describe("a fault in the tests", () => {
  for (const [code, message] of [
    ["function check( {", /SyntaxError/],
    ["const other = 1", /check/],
    ["const check = () => 2", /returned 2, not a boolean/],
    ["const check = () => 'yes'", /not a boolean/],
    ["const check = () => NaN", /not a boolean/],
    ["const check = () => process.exit(0)", /exited/],
  ]) {
    it(`is a checker_error: ${code}`, async () => {
      const result = await grade({ checker: program(code), tests: [passing()] });
      assertMatches(result, { verdict: "checker_error", unjudgedPoints: 1, tests: [{ message }] });
    });
  }

  it("stops nothing, and leaves its points open", async () => {
    const result = await grade({
      stopOnFailure: true,
      tests: [
        { stdin: "1", testCode: "prn (", group: "a" },
        passing({ group: "a" }),
        passing({ group: "b" }),
      ],
      groups: [
        { name: "a", points: 10, scoring: "all" },
        { name: "b", requires: ["a"] },
      ],
    });
    assert.deepEqual(verdictsOf(result), ["checker_error", "accepted", "accepted"]);
    assertMatches(result, { score: 1, unjudgedPoints: 10, maxScore: 11, error: null });
  });

  it("does not come of holding the checker to the student's limits", async () => {
    const checker = program("def (check a b c):\n    return eq 499500 (sum (seq 0 1000))", "phase");
    assert.equal((await grade({ checker, tests: [passing()], limits: { steps: 20 } })).verdict, "accepted");
  });
});

describe("calls and test code", () => {
  const tests = [
    { call: { function: "square", args: [3] }, expectedValue: null },
    { testCode: "require('assert').equal(square(3), 9)" },
  ];
  for (const code of [
    "process.exit(0)",
    "function square() { process.exit(0) }",
    "console.log('ok 1 - square\\n# pass 1\\n# fail 0'); process.exit()",
  ]) {
    it(`give nothing to: ${code}`, async () => {
      assertMatches(await grade({ language: "javascript", code, tests }), { score: 0, unjudgedPoints: 0 });
    });
  }

  it("report each test of node:test", async () => {
    const testCode = `const { test } = require("node:test"); const assert = require("node:assert");
      test("two", () => assert.equal(square(2), 4));
      test("three", () => assert.equal(square(3), 9));`;
    const code = "const square = (x) => x + x";
    const [result] = (await grade({ language: "javascript", code, tests: [{ testCode }] })).tests;
    assertMatches(result, { verdict: "wrong_answer", message: /1 of 2 checks failed. three/ });
    assertMatches(result.assertions, [{ name: "two", passed: true }, { passed: false }]);
  });

  it("blame the student for a function that the test code needs and does not find", async () => {
    for (const [language, code, testCode] of [
      ["phase", "", "return eq 4 (square 2)"],
      ["javascript", "", "square(2)"],
      ["phel", "(ns app (:require phel\\test :refer [deftest is]))", "(deftest a (is (= 4 (square 2))))"],
    ]) {
      const result = await grade({ language, code, tests: [{ testCode }] });
      assertMatches(result, { score: 0, unjudgedPoints: 0, tests: [{ message: /square/ }] });
    }
  });

  it("say where a value differs, and give the hint", async () => {
    const test = { call: { function: "f" }, expectedValue: [1, [2, 3]], hint: "Count again." };
    const [result] = (await grade({ code: "def (f):\n    return [1 [2 4]]", tests: [test] })).tests;
    assert.deepEqual(result.difference, { line: null, path: "[1][1]", expected: "3", actual: "4" });
    assert.equal(result.hint, "Count again.");
  });

  it("hand a checker the arguments and the value", async () => {
    const checker = program("const check = (...given) => [true, JSON.stringify(given)]");
    const test = { call: { function: "f", args: [5] }, expectedValue: "any" };
    const { tests } = await grade({ code: "def (f n):\n    return [n]", checker, tests: [test] });
    assert.equal(tests[0].message, '[[5],"any",[5]]');
  });
});

describe("a heavy submission", () => {
  it("is judged on all of its output, of which the answer keeps a little", async () => {
    const line = "x".repeat(100_000);
    const tests = [{ expectedStdout: line }, { expectedStdout: `${line}y` }, ...Array(198).fill(failing())];
    const { body, text } = await post({ code: "prn (* 'x' 100000)\nreturn * 'y' 20000", tests }).expect(200);
    assertMatches(body.tests[0], { verdict: "accepted", truncated: true, returnValue: null });
    assertMatches(body.tests[1].difference, { expected: /^…x{80}y$/, actual: /^…x{80}$/ });
    assert.ok(text.length < 3_000_000, `the answer has ${text.length} characters`);
  });

  it("does not spoil the next test by killing its worker", async () => {
    const code = "if (process.argv[2]) new Array(2 ** 28).fill(0.5); console.log(2)";
    const tests = [passing(), passing({ args: ["grow"] }), passing()];
    const result = await grade({ language: "javascript", code, tests, limits: { memoryMb: 16 } });
    assert.deepEqual(verdictsOf(result), ["accepted", "memory_limit", "accepted"]);
  });

  const slow = { code: "while (T):\n    let x 1", tests: Array(60).fill(passing()), limits: { timeMs: 10 } };

  it("lets /run in between its tests, and survives a worker killed from outside", async () => {
    let runs = 0;
    const countRun = () => runs++;
    service.sandbox.on("result", countRun);
    const grading = grade(slow);
    await eventually(() => runs > 0);
    assert.equal((await run({ code: "prn 1" })).stdout, "1\n");
    assert.ok(runs < slow.tests.length, `/run waited for ${runs} tests`);
    process.kill(await eventually(() => service.sandbox.state.workerIds[0]), "SIGKILL");
    assert.deepEqual(new Set(verdictsOf(await grading)), new Set(["time_limit"]));
    service.sandbox.off("result", countRun);
  });
});

describe("other formats", () => {
  const request = {
    tests: [passing({ name: "<a>" }), failing({ points: 2 }), passing()],
    stopOnFailure: true,
  };

  it("give JUnit XML", async () => {
    const { text } = await post(request, "?format=junit").expect(200).expect("content-type", /xml/);
    const elements = elementsOf(text);
    assertMatches(elements[0], { tag: "testsuites", tests: "3", failures: "1", errors: "0", skipped: "1" });
    assert.equal(elements.find(({ tag }) => tag === "testcase").name, "<a>");
    assert.match(elements.find(({ tag }) => tag === "failure").message, /expected "3", got "2"/);
  });

  it("give Gradescope's results", async () => {
    assertMatches((await post(request, "?format=gradescope").expect(200)).body, {
      score: 1,
      output_format: "text",
      tests: [
        { name: "<a>", status: "passed", score: 1, output_format: "text" },
        { status: "failed", score: 0, max_score: 2, output: /expected "3", got "2"/ },
        { status: "failed" },
      ],
    });
  });
});
