import type { Grader } from "../../src/grading/class/class.ts";
import { gradeRequest } from "../../src/grading/grade.ts";
import { withLocalRunner } from "../local.ts";

/** Gives `work` a way to grade one submission, and how many to grade at once. */
export function withGrader<Result>(
  work: (grade: Grader, concurrency: number) => Promise<Result>,
): Promise<Result> {
  return withLocalRunner((runner) =>
    work((request) => gradeRequest(runner, request), runner.sandbox.workers),
  );
}
