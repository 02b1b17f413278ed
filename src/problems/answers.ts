/** The answers that a problem's folder lacks, from its accepted solution. */

import type { Files } from "../../sandbox/files.ts";
import type { Program } from "../../sandbox/languages/program.ts";
import type { RunResult } from "../../sandbox/run.ts";
import { withDriver } from "../grading/driver.ts";
import type { CheckedRunRequest } from "../schemas/run.ts";
import { mapTexts } from "../schemas/test-data.ts";
import { invalid } from "./files/tree.ts";
import type { LoadedProblem } from "./load.ts";
import { type Grader, requestForProgram } from "./problem.ts";
import type { Unanswered } from "./reading.ts";

/** Runs one program, here or on a remote service. A grade would cut its output short. */
export type Run = (request: CheckedRunRequest) => Promise<RunResult>;

/** By path. There are none unless the solution passes every test that has an answer, and ends well on the rest. */
export async function computeAnswers(
  { problem, data }: LoadedProblem,
  unanswered: Unanswered[],
  { name: solution, program }: { name: string; program: Program },
  { grade, run }: { grade: Grader; run: Run },
): Promise<Map<string, string>> {
  const refuse = (reason: string) => invalid(`No answers were written, since ${solution} ${reason}`);
  const paths = new Map(unanswered.map(({ name, path }) => [name, path]));
  const request = requestForProgram(problem, program);
  const answered = problem.tests.filter(({ name = "" }) => !paths.has(name));
  if (answered.length > 0) {
    const { tests } = await grade({ ...request, tests: answered, groups: [] });
    const failed = tests.find(({ verdict }) => verdict !== "accepted");
    if (failed) throw refuse(`does not pass ${failed.name}`);
  }

  const { language, code, fileName, files, compilerOptions, seed } = request;
  const driven = withDriver(
    { language, code, fileName, files, compilerOptions },
    problem.drivers?.[language],
  ).program;
  const limits = { ...problem.limits, ...problem.limitsByLanguage?.[language] };
  const answers = new Map<string, string>();
  for (const test of problem.tests) {
    const { name = "", args = [] } = test;
    const path = paths.get(name);
    if (path === undefined) continue;
    const [own] = (await mapTexts([test], (text) => data.text(text))) as { stdin: string; files?: Files }[];
    const { status, error, stdout } = await run({
      ...driven,
      files: { ...driven.files, ...own?.files },
      seed,
      limits,
      stdin: own?.stdin ?? "",
      args,
    });
    if (status !== "ok") throw refuse(`fails on ${name}: ${error?.message ?? status}`);
    answers.set(path, stdout);
  }
  return answers;
}
