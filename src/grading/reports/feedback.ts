/** Results in words, for every report. */
import { TEST_FILE } from "../../../sandbox/run.ts";
import type { GradeResult, TestResult, Verdict } from "../../schemas/grade.ts";
import { excerpt } from "../excerpt.ts";

const LINE_LENGTH = 600;

/** One submission in a report: its grade, or why it has none. */
export type Entry = { name: string } & (
  | { result: GradeResult; fault?: undefined }
  | { result?: undefined; fault: string }
);

export function verdictInWords(verdict: Verdict): string {
  return verdict.replace("_", " ");
}

export function errorInWords({ type, message, file, line }: NonNullable<GradeResult["error"]>): string {
  const source = file === TEST_FILE ? "the test code" : file;
  const place = line === null ? "" : ` on line ${line}${source ? ` of ${source}` : ""}`;
  return `${type}${place}: ${message}`;
}

/** Why a test got its verdict, as plain text. Empty for a hidden one. */
export function feedback({ verdict, message, error, assertions = [], hint }: TestResult): string {
  const isError = error && verdict !== "wrong_answer" && verdict !== "checker_error";
  const checks = assertions.map(
    (check) =>
      `${check.passed ? "passed" : "FAILED"} ${check.name}${check.message ? `: ${check.message}` : ""}`,
  );
  return [
    isError ? errorInWords(error) : message,
    ...(checks.length > 1 ? checks : []),
    hint && `Hint: ${hint}`,
  ]
    .filter(Boolean)
    .join("\n");
}

export function cpuSeconds(tests: TestResult[]): number {
  return Math.round(tests.reduce((total, { usage }) => total + (usage?.cpuMs ?? 0), 0)) / 1000;
}

/** The one thing most worth knowing about a submission, in a line. */
export function remark({ result, fault }: Entry): string {
  if (!result) return fault;
  if (result.error) return firstLine(errorInWords(result.error));
  const unjudged = result.tests.find(({ verdict }) => verdict === "checker_error");
  const test = unjudged ?? result.tests.find(({ verdict }) => verdict === result.verdict);
  if (!test || test.verdict === "accepted") return "";
  const warning = unjudged ? `Not final, with ${result.unjudgedPoints} of the points open. ` : "";
  return `${warning}${test.name}: ${firstLine(feedback(test)) || "a hidden test"}`;
}

export function firstLine(text: string): string {
  return excerpt(text.split("\n", 1)[0] as string, LINE_LENGTH);
}
