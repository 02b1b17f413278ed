/** From one run to its verdict. */
import type { RunInput, RunResult } from "../../sandbox/run.ts";
import { withOutput } from "../bulk/output.ts";
import type { TestData } from "../bulk/test-data.ts";
import type { Checker } from "../schemas/checker.ts";
import type { Test } from "../schemas/rubric.ts";
import { checkerCall, isAboutValue, readRuling } from "./checkers/program.ts";
import { compareValues } from "./checkers/values.ts";
import { ACCEPTED, differing, type Judgement, rejected } from "./judgement.ts";
import { judgeOutput } from "./output.ts";
import { failedCheck, faultOfTestCode, hasTestCode, isOnlyTestCode, missingTests } from "./test-code.ts";

export interface Means {
  data: TestData;
  callChecker(call: RunInput["call"]): Promise<RunResult>;
}

export async function judge(
  test: Test,
  run: RunResult,
  checker: Checker,
  { data, callChecker }: Means,
): Promise<Judgement> {
  const failure = failureOf(test, run);
  if (failure) return failure;

  const { expectedStdout, expectedValue, call } = test;
  if (checker.type === "kattis" || checker.type === "testlib")
    return rejected("checker_error", `A ${checker.type} checker cannot be run yet.`);
  const isProgram = checker.type === "program";
  if (expectedValue !== undefined && !(isProgram && isAboutValue(test))) {
    const difference = compareValues(
      expectedValue,
      run.returnValue,
      checker.type === "tokens" ? checker : {},
    );
    if (difference) return differing(difference, "The return value");
  }
  if (isProgram) {
    if (isOnlyTestCode(test) && !call) return ACCEPTED;
    const printed = await withOutput(run);
    const stdout = (checker.ignorePrompts ? printed.stdoutWithoutPrompts : undefined) ?? printed.stdout;
    return readRuling(await callChecker(await checkerCall(test, { ...run, stdout }, data)));
  }
  return expectedStdout === undefined ? ACCEPTED : judgeOutput(expectedStdout, run, checker, data);
}

/** What goes wrong before there is an answer to compare. */
function failureOf(test: Test, run: RunResult): Judgement | undefined {
  const { status, error, exitedEarly } = run;
  const fault = faultOfTestCode(run);
  if (fault) return rejected("checker_error", fault);
  const failed = hasTestCode(test) && failedCheck(test, run);
  if (failed) return failed;
  if (status !== "ok") return rejected(status, error?.message);
  if (!exitedEarly) return missingTests(test, run);
  const unfinished = test.call ? `${test.call.function} had returned` : "the test code had finished";
  return rejected("runtime_error", `The program exited before ${unfinished}.`);
}
