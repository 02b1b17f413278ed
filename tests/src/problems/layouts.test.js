import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { loadProblem } from "../../../src/problems/load.ts";
import { STANDARD_POLICY } from "../../../src/schemas/limits.ts";
import { findSolutions } from "../../../src/verification/solutions.ts";
import { assertMatches } from "../../support/cases.js";
import { folderWith } from "../../support/command.js";
import { zipWith } from "../../support/grading.js";

const load = (files, overrides) => loadProblem(folderWith(files), STANDARD_POLICY, overrides);
const PAIR = { "1.in": "a", "1.out": "b" };

/** `#` in a path stands for the test's number. */
const numbered = (input, answer, numbers = [1, 2, 10]) =>
  Object.fromEntries(
    numbers.flatMap((number) => [
      [input.replace("#", number), `in ${number}`],
      [answer.replace("#", number), `out ${number}`],
    ]),
  );

describe("pairs of files", () => {
  for (const [input, answer, name, written = answer] of [
    ["input/input0#.txt", "output/output0#.txt", "01"],
    ["input00#.txt", "output00#.txt", "001"],
    ["in/#.txt", "out/#.txt", "1"],
    ["tests/in/#.in", "tests/out/#.out", "tests/1"],
    ["inputs/#.json", "expected/#.json", "1.json", "outputs/#.json"],
    ["in#.txt", "out#.txt", "1"],
    ["test#_input.txt", "test#_expected_output.txt", "test1", "test#_output.txt"],
    ["case#/input.txt", "case#/output.txt", "case1"],
    ["sum.in.#", "sum.out.#", "sum.1"],
    ["#.in.txt", "#.out.txt", "1"],
    ["#.in", "#.sol", "1", "#.out"],
    ["#.input", "#.expected", "1", "#.output"],
    ["tests/0#", "tests/0#.a", "tests/01", null],
    ["#.txt", "#.ans", "1", null],
  ]) {
    it(`${input} and ${answer}`, async () => {
      const files = numbered(input, answer);
      assertMatches(await load(files), {
        problem: {
          tests: [
            { name, stdin: "in 1", expectedStdout: "out 1" },
            { stdin: "in 2", expectedStdout: "out 2" },
            { stdin: "in 10", expectedStdout: "out 10" },
          ],
        },
        notes: [],
      });
      if (written === null) return;
      const unanswered = [];
      await load({ [input.replace("#", 1)]: "" }, { unanswered });
      assert.deepEqual(unanswered, [{ name, path: written.replace("#", 1) }]);
    });
  }

  it("uses what Notepad saved with .txt added", async () => {
    const files = {
      ...PAIR,
      "2.in.txt": "",
      "2.out.txt": "",
      "problem.yaml.txt": "title: T",
      "checker.js.txt": "",
    };
    assertMatches(await load(files), {
      problem: { title: "T", tests: [{}, {}], checker: { language: "javascript" } },
      notes: [],
    });
  });

  it("gives programs what is in files/, and nothing else", async () => {
    const files = {
      ...PAIR,
      "files/input.txt": "text\r\n",
      "files/a.bin": Buffer.from([255]),
      "README.md": "",
    };
    const { problem, notes } = await load(files);
    assert.deepEqual(problem.files, { "a.bin": { base64: "/w==" }, "input.txt": "text\n" });
    assert.deepEqual(notes, []);
  });

  for (const [path, advice] of [
    ["words.txt", /folder called files/],
    ["input.txt", /folder called files/],
    ["input03.txt", /one input and one answer/],
    ["3.expected", /one input and one answer/],
    ["1.out.txt", /one input and one answer/],
    ["tests.zip", /one input and one answer/],
    ["check.cpp", /A checker is/],
    ["tools/checker.js", /A checker is/],
    ["config.yaml", /one problem.yaml/],
    ["problem.txt", /one problem.yaml/],
  ]) {
    it(`warns that ${path} was not used`, async () => {
      const { problem, notes } = await load({ ...PAIR, [path]: "" });
      assertMatches(problem.tests, [{ expectedStdout: "b" }]);
      assertMatches(notes, [advice]);
      assert.ok(notes[0].startsWith(`${path} was not used.`));
    });
  }

  it("warns of a second file of settings, and of tests beside a problem.yaml that was given alone", async () => {
    const files = { ...PAIR, "problem.yaml": "tests: [{ expectedStdout: a }]", "init.yml": "" };
    assertMatches((await load(files)).notes, [/init.yml was not used/]);
    const { notes } = await loadProblem(join(folderWith(files), "problem.yaml"), STANDARD_POLICY);
    assertMatches(notes, [/To use 1.in, 1.out too, give the folder/]);
  });
});

describe("a DMOJ problem", () => {
  const data = numbered("#.in", "#.out", [1, 2, 3, 4]);

  it("has its cases, batches, points and checker, from its archive", async () => {
    const { problem, notes } = await load({
      "data.zip": readFileSync(await zipWith({ ...data, "5.in": "" })),
      "init.yml": `archive: data.zip
checker: { name: floatsabs, args: { precision: 4 } }
time_limit: 2
symlinks: {}
pretest_test_cases: [{ in: 1.in, out: 1.out }]
test_cases:
- { batched: [{ in: 2.in, out: 2.out }, { in: 3.in, out: 3.out, checker: identical }], points: 30 }
- { batched: [{ in: 4.in, out: 4.out }], points: 70, dependencies: [1] }`,
    });
    assertMatches(problem, {
      checker: { type: "tokens", absoluteTolerance: 1e-4, relativeTolerance: undefined },
      limits: { timeMs: 2_000, steps: STANDARD_POLICY.maximum.steps },
      groups: [
        { name: "case 1", points: 0 },
        { name: "batch 1", points: 30, scoring: "all", requires: ["case 1"] },
        { name: "batch 2", points: 70, requires: ["case 1", "batch 1"] },
      ],
      tests: [
        { stdin: "in 1\n", hidden: false },
        { hidden: true },
        { checker: { type: "exact" } },
        { group: "batch 2" },
      ],
    });
    assertMatches(notes, [/not used: symlinks/, /does not use 5.in/, /line break/]);
  });

  it("finds cases that it does not list", async () => {
    const batched = { ...numbered("a.1.#.in", "a.1.#.out", [1, 2]), ...numbered("a.#.in", "a.#.out", [2]) };
    assertMatches((await load({ ...batched, "init.yml": "test_cases: { case_points: [4, 6] }" })).problem, {
      groups: [{ name: "batch 1", points: 4 }],
      tests: [{ group: "batch 1" }, { group: "batch 1" }, { group: undefined, points: 6 }],
    });
    const formats =
      "points: 5\ntest_cases: { input_format: 'q(?P<case>\\d+)', output_format: 'r(?P<case>\\d+)' }";
    const { problem } = await load({ ...numbered("q#", "r#", [2, 10]), "init.yml": formats });
    assertMatches(problem.tests, [{ expectedStdout: "out 2\n", points: 5 }, { stdin: "in 10\n" }]);
  });

  it("names a checker that cannot be run, and a pair that it leaves out", async () => {
    const { notes } = await load({
      ...PAIR,
      "2.in": "",
      "init.yml": "checker: own.py\ntest_cases: [{ in: 1.in, out: 1.out }]",
    });
    assertMatches(notes, [/checker own.py.* cannot be run/, /2.in was not used/]);
  });

  for (const [settings, message] of [
    ["custom_judge: a.py", /has custom_judge/],
    ["interactive: { files: a.cpp, type: testlib }", /needs a.cpp, which is not here/],
    ["interactive: { files: a.cpp }", /takes the arguments .* not testlib's/],
    ["generator: a.cpp\ntest_cases: [{ points: 1 }]", /generator/],
    ["test_cases: [{ in: 1.in, out: 9.out }]", /names 9.out/],
    ["test_cases: [{ in: 1.in, out: 1.out, points: many }]", /init.yml: test_cases/],
  ]) {
    it(`is refused: ${message.source}`, () =>
      assert.rejects(load({ ...PAIR, "init.yml": settings }), message));
  }
});

describe("a Polygon package", () => {
  const XML = `<?xml version="1.0" encoding="utf-8" standalone="no"?>
<problem><names><name language="russian" value="Сумма"/><name language="english" value="Sum"/></names>
<judging input-file="" output-file=""><testset name="tests">
<time-limit>1500</time-limit><memory-limit>268435456</memory-limit><test-count>3</test-count>
<input-path-pattern>tests/%02d</input-path-pattern><answer-path-pattern>tests/%02d.a</answer-path-pattern>
<tests><test sample="true" group="0" points="0.0"/><test group="1" points="40.0"/><test group="1" points="60.0"/></tests>
<groups><group name="0" points-policy="each-test"/>
<group name="1" points-policy="complete-group"><dependencies><dependency group="0"/></dependencies></group></groups>
</testset></judging>
<assets><checker name="std::rcmp6.cpp"><source path="files/check.cpp"/></checker>
<solutions><solution tag="main"><source path="solutions/a.js"/></solution></solutions></assets></problem>`;
  const files = { ...numbered("tests/0#", "tests/0#.a", [1, 2, 3]), "check.cpp": "", "solutions/a.js": "" };
  const loadWith = (xml) => load({ ...files, "problem.xml": xml });

  it("has its tests, groups, limits, checker and solutions", async () => {
    const loaded = await loadWith(XML);
    assertMatches(loaded, {
      problem: {
        title: "Sum",
        limits: { timeMs: 1_500, memoryMb: 256, steps: STANDARD_POLICY.maximum.steps },
        checker: { absoluteTolerance: 1e-6, relativeTolerance: 1e-6 },
        groups: [{ scoring: "sum" }, { scoring: "all", requires: ["0"] }],
        tests: [{ hidden: false, points: 0 }, { hidden: true, points: 40 }, { expectedStdout: "out 3" }],
      },
      notes: [],
    });
    assertMatches(await findSolutions("", loaded), [{ name: "solutions/a.js", kind: "accepted" }]);
  });

  it("names a checker of its own that is missing", async () =>
    assertMatches((await loadWith(XML.replace(' name="std::rcmp6.cpp"', ""))).notes, [
      /files\/check.cpp.*is missing, cannot be run/,
    ]));

  for (const [from, to, message] of [
    ["<test-count>3", "<test-count>4", /tests\/04 is missing.*full package/],
    ["<assets>", "<assets><interactor/>", /interactive/],
    ['input-file=""', 'input-file="sum.in"', /use the file sum.in/],
    ["</problem>", "", /problem.xml is not valid XML/],
  ]) {
    it(`is refused: ${message.source}`, () => assert.rejects(loadWith(XML.replace(from, to)), message));
  }
});
