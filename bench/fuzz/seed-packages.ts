/** A small problem in each format, which uses much of what that format has. */

const pairs = (input: string, answer: string, ...names: string[]): Record<string, string> =>
  Object.fromEntries(
    names.flatMap((name) => [
      [input.replace("#", name), "1 2\n"],
      [answer.replace("#", name), "3\n"],
    ]),
  );

const SOLUTION = "print(sum(map(int, input().split())))\n";
const VALIDATOR = "import sys\nsys.exit(42 if input() == '3' else 43)\n";
const CHECKER =
  '#include "testlib.h"\nint main(int count, char** words) { registerTestlibCmd(count, words); }\n';

export const SEED_PACKAGES: Record<string, Record<string, string>> = {
  "plain folder": {
    ...pairs("#.in", "#.out", "1", "secret/large/2"),
    "problem.yaml": `title: Sum
languages: [python, cpp]
limits: { timeMs: 1000 }
limitsByLanguage: { python: { steps: 100000 } }
groups: [{ name: small, points: 4 }, { name: large, scoring: all, requires: [small] }]
tests: [{ group: small, stdin: 2 2, expectedStdout: 4, hint: Add them. }]
`,
    "statement.md": "Add $a$ and $b$. ![](sum.svg)\n",
    "checker.cpp": CHECKER,
    "testlib.h": "",
    "files/words.txt": "one\n",
    "solutions/accepted/sum.py": SOLUTION,
  },
  "test files": {
    "test_sum.py": "from sum import add\ndef test_add():\n    assert add(1, 2) == 3\n",
    "problem.json": '{ "title": "Sum", "fileName": "sum.py", "stopOnFailure": true }',
    "solutions/accepted/sum/sum.py": "def add(a, b):\n    return a + b\n",
  },
  "legacy Kattis": {
    ...pairs("data/#.in", "data/#.ans", "sample/1", "secret/g1/1", "secret/g2/1"),
    "problem.yaml": "name: Sum\ntype: scoring\nvalidation: custom score\nlimits: { memory: 256 }\n",
    ".timelimit": "2\n",
    "phasebox.yaml": "limitsByLanguage:\n  python: { steps: 100000 }\n",
    "data/testdata.yaml": "on_reject: continue\nrange: 0 100\ngrader_flags: ignore_sample\n",
    "data/secret/g1/testdata.yaml": "accept_score: 40\nrange: 0 40\ngrader_flags: min\n",
    "data/secret/g2/testdata.yaml": "grading: custom\nrange: 0 60\noutput_validator_flags: strict\n",
    "graders/grade.py": "print('AC 60')\n",
    "output_validators/check/check.py": VALIDATOR,
    "include/python3/grader.py": "import sum\n",
    "problem_statement/problem.en.tex": "\\problemname{Sum}\nAdd $a$ and $b$.\n",
    "submissions/accepted/sum.py": SOLUTION,
    "submissions/partially_accepted/old.py": "print 3\n",
  },
  "2025 Kattis": {
    ...pairs("data/#.in", "data/#.ans", "sample/1", "secret/g1/1", "secret/g2/1"),
    "problem.yaml": `problem_format_version: 2025-09
name: { en: Sum }
type: [scoring, multi-pass]
languages: [python3]
constants: { most: 100 }
limits: { time_limit: 1.5, validation_passes: 3 }
`,
    "data/secret/g1/test_group.yaml": "max_score: 40\nscore_aggregation: pass-fail\n",
    "data/secret/g2/test_group.yaml": "max_score: 60\nscore_aggregation: min\nrequire_pass: [secret/g1]\n",
    "data/secret/g2/1.yaml": "args: [a]\noutput_validator_args: [b]\nhint: Add them.\n",
    "data/secret/g2/1.files/words.txt": "one\n",
    "output_validator/check.py": VALIDATOR,
    "statement/problem.en.md": "Add two numbers up to {{most}}.\n",
    "submissions/accepted/sum/add.py": SOLUTION,
    "submissions/submissions.yaml": `accepted/{sum,other}*:
  language: python3
  entrypoint: add.py
  score: [40, 100]
  secret/g*: { permitted: [AC, TLE], required: [AC], use_for_time_limit: false }
`,
  },
  Polygon: {
    ...pairs("tests/#", "tests/#.a", "01", "02"),
    "problem.xml": `<problem><names><name language="english" value="Sum"/></names>
<judging input-file="" output-file=""><testset name="tests">
<time-limit>1000</time-limit><memory-limit>268435456</memory-limit><test-count>2</test-count>
<input-path-pattern>tests/%02d</input-path-pattern><answer-path-pattern>tests/%02d.a</answer-path-pattern>
<tests><test sample="true" group="0" points="0"/><test group="1" points="100"/></tests>
<groups><group name="0" points-policy="each-test"/><group name="1" points-policy="complete-group">
<dependencies><dependency group="0"/></dependencies></group></groups></testset></judging>
<files><resources><file for-types="cpp.*" path="files/sum.h"><assets><asset name="solution"/></assets></file></resources></files>
<assets><checker name="std::ncmp.cpp"><source path="files/check.cpp"/></checker>
<interactor><source path="files/check.cpp"/></interactor>
<solutions><solution tag="main"><source path="solutions/sum.py" type="python.3"/></solution></solutions></assets></problem>`,
    "files/check.cpp": CHECKER,
    "files/testlib.h": "",
    "files/sum.h": "",
    "solutions/sum.py": SOLUTION,
  },
  DMOJ: {
    ...pairs("#.in", "#.out", "1", "2", "3"),
    "init.yml": `time_limit: 2
checker: { name: bridged, args: { files: [check.cpp, testlib.h], lang: CPP17, type: testlib, flags: [-DA] } }
pretest_test_cases: [{ in: 1.in, out: 1.out }]
test_cases:
- { batched: [{ in: 2.in, out: 2.out }], points: 30 }
- { batched: [{ in: 3.in, out: 3.out, checker: { name: floats, args: { precision: 4 } } }], dependencies: [1] }
`,
    "check.cpp": CHECKER,
    "testlib.h": "",
  },
};
