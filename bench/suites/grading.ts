/** What grading saves over a request, or a process, for each test. */
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import type { Sheet } from "../../src/classes/sheet.ts";
import type { GradeResult } from "../../src/schemas/grade.ts";
import type { Figure } from "../support/figure.ts";
import { execute, inParallel, race } from "../support/measure.ts";
import { startServer } from "../support/server.ts";

/** Each doubles the number that it reads. */
const PROGRAMS = {
  phase: "prn (* 2 (int input))",
  phel: "(ns double) (println (* 2 (php/intval (php/fgets php/STDIN))))",
  javascript: 'console.log(2 * Number(require("fs").readFileSync(0, "utf8")));',
  typescript: 'const text: string = require("fs").readFileSync(0, "utf8"); console.log(2 * Number(text));',
};

const STUDENTS = 200;
const TESTS_EACH = 20;
/** Starting node for all 4,000 tests would take minutes, so its rate is taken from this many. */
const NODE_STARTS = 100;

export function testsOf(count: number): { stdin: string; expectedStdout: string }[] {
  return Array.from({ length: count }, (_test, index) => ({
    stdin: `${index}\n`,
    expectedStdout: `${2 * index}\n`,
  }));
}

async function* measureRequests(): AsyncIterable<Figure> {
  await using server = await startServer();
  for (const [language, code] of Object.entries(PROGRAMS)) {
    const grade = async (count: number): Promise<void> => {
      const result = await server.send<GradeResult>("POST", "/grade", {
        language,
        code,
        tests: testsOf(count),
      });
      assert.equal(result.score, count);
    };
    const runEach = async (): Promise<void> => {
      for (const { stdin, expectedStdout } of testsOf(100))
        await server.run({ language, code, stdin }, expectedStdout);
    };
    await runEach();
    const { runs, hundred, thousand } = await race({
      runs: runEach,
      hundred: () => grade(100),
      thousand: () => grade(1_000),
    });
    yield {
      name: `${language}: 100 tests ${Math.round(hundred)} ms, 100 runs ${Math.round(runs)} ms`,
      value: (100 * hundred) / runs,
      unit: "%",
      atMost: 40,
    };
    yield {
      name: `${language}: 1,000 tests ${Math.round(thousand)} ms, against 100`,
      value: thousand / hundred,
      unit: "×",
      atMost: 12,
    };
  }
}

/** The whole command, start-up included. Node is always given the JavaScript. */
async function measureClass(folder: string, language: "javascript" | "phase"): Promise<Figure> {
  const problem = join(folder, "problem.json");
  writeFileSync(problem, JSON.stringify({ tests: testsOf(TESTS_EACH) }));
  const paths = Array.from({ length: STUDENTS }, (_path, index) => join(folder, `student-${index}.js`));
  for (const [index, path] of paths.entries())
    writeFileSync(path, `const student = ${index};\n${PROGRAMS.javascript}`);
  const phasePaths = paths.map((path) => path.replace(/js$/, "phs"));
  for (const [index, path] of phasePaths.entries())
    writeFileSync(path, `let student ${index}\n${PROGRAMS.phase}`);

  const { phasebox, node } = await race({
    async phasebox() {
      const report = await execute(process.execPath, [
        "bin/phasebox.js",
        "grade",
        problem,
        ...(language === "phase" ? phasePaths : paths),
        "--format",
        "json",
      ]);
      const sheet: Sheet = JSON.parse(report);
      assert.equal(sheet.students.filter(({ result }) => result?.score === TESTS_EACH).length, STUDENTS);
    },
    node: () =>
      inParallel(NODE_STARTS, availableParallelism(), async (index) =>
        assert.equal(await execute(process.execPath, [paths[index] as string], `${index}`), `${2 * index}\n`),
      ),
  });
  const nodeMs = (node * STUDENTS * TESTS_EACH) / NODE_STARTS;
  return {
    name: `${language}, a class of ${STUDENTS}: ${(phasebox / 1000).toFixed(1)} s, node for each test ${Math.round(nodeMs / 1000)} s`,
    value: nodeMs / phasebox,
    unit: "×",
    atLeast: 20,
  };
}

export async function* measure(): AsyncIterable<Figure> {
  yield* measureRequests();
  const folder = mkdtempSync(join(tmpdir(), "phasebox-bench-"));
  try {
    for (const language of ["phase", "javascript"] as const) yield await measureClass(folder, language);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
