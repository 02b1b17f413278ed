/** Judges with a checker that is built in. */
import type { Comparison } from "../../schemas/checker.ts";
import { ACCEPTED } from "../judgement.ts";
import type { Means } from "../means.ts";
import { judgeOutput } from "../output.ts";
import { failureOf, type Judge, wrongValue } from "./judge.ts";

export function comparisonJudge(checker: Comparison, { submission, data }: Means): Judge {
  return {
    needsWorker: false,
    async attempt(test, last) {
      const run = await submission.run(test, { last });
      const { expectedStdout } = test;
      return {
        run,
        judge: async () =>
          failureOf(test, run) ??
          wrongValue(test, run, checker.type === "tokens" ? checker : {}) ??
          (expectedStdout === undefined ? ACCEPTED : judgeOutput(expectedStdout, run, checker, data)),
      };
    },
  };
}
