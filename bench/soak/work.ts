/** The soak's requests. Each ordinary one has an answer of its own, so that a swapped result shows. */
import assert from "node:assert/strict";
import type { RunResult, Status } from "../../sandbox/run.ts";
import type { GradeResult } from "../../src/schemas/grade.ts";
import type { Client } from "../support/server.ts";

const TRIPLERS = {
  phase: (salt: number) => `def (triple n):\n    return * 3 n\nprn (+ (triple (int input)) ${salt})`,
  phel: (salt: number) =>
    `(defn triple [n] (* 3 n))\n(println (+ (triple (php/intval (php/readline))) ${salt}))`,
  javascript: (salt: number) =>
    `const n = require("fs").readFileSync(0, "utf8");\nsetTimeout(() => console.log(3 * n + ${salt}));`,
  python: (salt: number) => `def triple(n):\n    return 3 * n\nprint(triple(int(input())) + ${salt})`,
  c: (salt: number) =>
    `#include <stdio.h>\nint main(void) { int n; scanf("%d", &n); printf("%d\\n", 3 * n + ${salt}); }`,
  cpp: (salt: number) =>
    `#include <iostream>\nint main() { int n; std::cin >> n; std::cout << 3 * n + ${salt} << "\\n"; }`,
  typescript: (salt: number) =>
    `import fs from "fs";\nconst n: number = +fs.readFileSync(0, "utf8");\nconsole.log(3 * n + ${salt});`,
};

const INTERACTOR = `import sys
print(open(sys.argv[1]).read())
sys.exit(42 if int(input()) == int(open(sys.argv[2]).read()) else 43)`;

const LANGUAGES = Object.keys(TRIPLERS) as (keyof typeof TRIPLERS)[];

const ANY_LIMIT: Status[] = ["step_limit", "time_limit", "memory_limit"];

type Hostile = [language: string, code: string, statuses: Status[]];

const HOSTILE: Hostile[] = [
  ["phase", "while (T):\n    let x 1", ["step_limit"]],
  ["phase", "let xs []\nwhile (T):\n    push (seq 0 1000) xs", ANY_LIMIT],
  ["phase", "while (T):\n    prn 'flood'", ["output_limit"]],
  ["phase", "def (f):\n    f\nf", ["runtime_error"]],
  ["phel", "(defmacro m [] (loop [] (recur))) (m)", ["step_limit"]],
  ["phel", "(count (iterate inc 0))", ANY_LIMIT],
  ["phel", '(php/str_repeat "x" 10000000000)', ANY_LIMIT],
  ["javascript", "for (;;) try { for (;;); } catch {}", ["step_limit"]],
  ["javascript", '/(a+)+$/.test("a".repeat(40) + "b")', ["time_limit"]],
  ["javascript", "const seen = new Set(); for (let i = 0; ; i++) seen.add(String(i));", ANY_LIMIT],
  ["javascript", "(async () => { for (;;) await 0; })()", ANY_LIMIT],
  ["javascript", "Object.prototype.then = Array.prototype.push = null; process.exit(3)", ["runtime_error"]],
  ["javascript", 'setTimeout(async () => { throw new Error("late"); })', ["runtime_error"]],
  ["python", "while True:\n try:\n  while True: pass\n except BaseException: pass", ["step_limit"]],
  ["python", "rows = []\nwhile True: rows.append(bytearray(10**6))", ["memory_limit"]],
  ["python", "7 ** 10**8 > 1", ANY_LIMIT],
  ["python", "import time\nwhile True: time.sleep(1)", ["time_limit"]],
  ["python", "import builtins, os\nbuiltins.print = builtins.len = None\nos._exit(3)", ["runtime_error"]],
  ["python", "import threading\nthreading.Thread(target=lambda: sum(range(10**12))).start()", ["step_limit"]],
  ["c", "int main(void) { for (volatile int n = 0; ; n++); }", ["step_limit"]],
  ["c", '#include <stdio.h>\nint main(void) { for (;;) puts("flood"); }', ["output_limit"]],
  ["c", "int main(void) { return *(volatile int *)-4; }", ["runtime_error"]],
  [
    "cpp",
    "#include <vector>\nint main() { for (std::vector<long long> v(1); ; ) v.resize(2 * v.size()); }",
    ANY_LIMIT,
  ],
];

/** Each of these costs a worker, whose successor takes seconds to load every language again. So they come less often. */
const DEADLY: Hostile[] = [
  ["javascript", "7n ** 100000000n > 1n", ANY_LIMIT],
  ["javascript", '"x".repeat(2 ** 28).split("").length', ANY_LIMIT],
];

const HOSTILE_ROUND = [...HOSTILE, ...HOSTILE, ...HOSTILE, ...HOSTILE, ...DEADLY];
const HOSTILE_LIMITS = { steps: 5_000_000, timeMs: 200, memoryMb: 32, outputBytes: 100_000 };
const TESTS_IN_A_GRADING = 5;
const HOSTILE_EVERY = 20;
const DIALOGUE_EVERY = 200;
/** A build takes hundreds of times as long as a run, so this many requests share one. */
const NEW_BUILD_EVERY = 5_000;

/** A program, and a test of it for each index. */
function ordinary(number: number, among = LANGUAGES) {
  const language =
    among[(Math.floor(number / HOSTILE_EVERY) + (number % HOSTILE_EVERY)) % among.length] ?? "phase";
  const salt = language === "c" || language === "cpp" ? Math.floor(number / NEW_BUILD_EVERY) : number;
  return {
    program: { language, code: TRIPLERS[language](salt) },
    test: (index = 0) => ({ stdin: `${number + index}`, expectedStdout: `${3 * (number + index) + salt}\n` }),
  };
}

async function runOrdinary(client: Client, number: number): Promise<void> {
  const { program, test } = ordinary(number);
  await client.run({ ...program, stdin: test().stdin }, test().expectedStdout);
}

async function runHostile(client: Client, number: number): Promise<void> {
  const [language, code, statuses] = HOSTILE_ROUND[
    (number / HOSTILE_EVERY) % HOSTILE_ROUND.length
  ] as Hostile;
  const { status } = await client.send<RunResult>("POST", "/run", { language, code, limits: HOSTILE_LIMITS });
  assert.ok(statuses.includes(status), `${code} ended with ${status}`);
}

async function grade(client: Client, number: number): Promise<void> {
  const { program, test } = ordinary(number);
  const tests = Array.from({ length: TESTS_IN_A_GRADING }, (_, index) => test(index));
  const { verdict } = await client.send<GradeResult>("POST", "/grade", { ...program, tests });
  assert.equal(verdict, "accepted");
}

async function gradeDialogue(client: Client, number: number): Promise<void> {
  // The JavaScript programs read to the end of their input, which never comes.
  const { program, test } = ordinary(number, ["phel", "python", "cpp"]);
  const checker = { type: "kattis", language: "python", code: INTERACTOR, interactive: true };
  const { verdict } = await client.send<GradeResult>("POST", "/grade", {
    ...program,
    checker,
    tests: [test()],
  });
  assert.equal(verdict, "accepted");
}

async function runJob(client: Client, number: number): Promise<void> {
  const { program, test } = ordinary(number);
  const { stdout } = await client.runAsJob({ ...program, stdin: test().stdin });
  assert.equal(stdout, test().expectedStdout);
}

/** Throws if the answer is wrong, lost or a 5xx. */
export function perform(client: Client, number: number): Promise<void> {
  const place = number % HOSTILE_EVERY;
  if (place === 0) return runHostile(client, number);
  if (number % DIALOGUE_EVERY === 1) return gradeDialogue(client, number);
  if (place === 5) return grade(client, number);
  return place === 10 || place === 15 ? runJob(client, number) : runOrdinary(client, number);
}
