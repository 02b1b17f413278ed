import type { Grader } from "../../src/grading/class/class.ts";
import { gradeRequest } from "../../src/grading/grade.ts";
import { withLocalRunner } from "../local.ts";
import type { RemoteOptions } from "../options.ts";
import { connect } from "../remote.ts";

const REMOTE_CONCURRENCY = 8;

/** Gives `work` a way to grade one submission, and how many to grade at once. */
export async function withGrader<Result>(
  options: RemoteOptions,
  work: (grade: Grader, concurrency: number) => Promise<Result>,
): Promise<Result> {
  const client = await connect(options);
  if (!client)
    return withLocalRunner((runner) =>
      work((request) => gradeRequest(runner, request), runner.sandbox.workers),
    );
  // A wrong address or key should be one error, not one for each student.
  await client.runtimes();
  return work((request) => client.grade(request), REMOTE_CONCURRENCY);
}
