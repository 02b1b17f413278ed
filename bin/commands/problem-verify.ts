import { readConfig } from "../../src/config.ts";
import { readSubmission } from "../../src/grading/class/submission.ts";
import { remark, verdictInWords } from "../../src/grading/reports/feedback.ts";
import { table } from "../../src/grading/reports/terminal.ts";
import { findFile } from "../../src/problems/files/tree.ts";
import { findSolutions, type Solution } from "../../src/problems/solutions.ts";
import {
  type Finding,
  type Suggestion,
  suggestStepLimit,
  verifySolutions,
} from "../../src/problems/verify.ts";
import { withGrader } from "./grader.ts";
import { openProblem, type ProblemOptions } from "./problem-source.ts";

const count = (value: number): string => value.toLocaleString("en");

export async function verifyProblem(path: string, given: string[], options: ProblemOptions): Promise<void> {
  const loaded = await openProblem(path, options);
  const { problem, tree } = loaded;
  if (tree && findFile(tree, "submissions/submissions.yaml"))
    process.stderr.write("phasebox: warning: submissions.yaml is not read. Only the folders' names count.\n");
  const extra = given.map(
    (name): Solution => ({ name, kind: "accepted", read: () => readSubmission(name, problem) }),
  );
  const solutions = [...(await findSolutions(path, loaded)), ...extra];
  const findings = await withGrader(options, (grade, concurrency) =>
    verifySolutions(problem, solutions, grade, concurrency),
  );

  const heading = ["Solution", "Verdict", "Steps", "Outcome", "Note"];
  if (findings.length > 0) console.log(table([heading, ...findings.map(rowOf)], [2]));
  const suggestion = suggestStepLimit(findings, readConfig(process.env).limits.maximum.steps);
  console.log(advice(suggestion));
  if (!suggestion || findings.some(({ outcome }) => outcome === "unexpected")) process.exitCode = 1;
}

function rowOf({ name, result, steps = 0, outcome, reason = "" }: Finding): string[] {
  if (!result) return [name, "", "", outcome, reason];
  const note = outcome === "unexpected" ? remark({ name, result }) || "It passes every test." : "";
  return [name, verdictInWords(result.verdict), count(steps), outcome, note];
}

function advice(suggestion: Suggestion | undefined): string {
  if (!suggestion)
    return "No solution was accepted, so nothing shows that the problem can be solved. Put one in solutions/accepted.";
  const { slowest, steps } = suggestion;
  const next =
    steps === undefined
      ? "No step limit leaves it room and still stops the slow solutions. Add a larger test, or raise the limit."
      : `Suggested step limit: ${steps}`;
  return `The slowest accepted solution takes ${count(slowest)} steps on its hardest test.\n${next}`;
}
