import { existsSync, globSync } from "node:fs";
import { resolve } from "node:path";
import { gradeClass } from "../../src/grading/class/class.ts";
import { makeSheet } from "../../src/grading/class/sheet.ts";
import { REPORTS } from "../../src/grading/reports/formats.ts";
import { withNothingHidden } from "../../src/problems/problem.ts";
import { languageSchema } from "../../src/schemas/fields.ts";
import { check } from "../../src/schemas/issues.ts";
import { type OutputOptions, planOutputs, writeOutputs } from "./grade-outputs.ts";
import { withGrader } from "./grader.ts";
import { openProblem, type ProblemOptions } from "./problem-source.ts";

interface Options extends ProblemOptions, OutputOptions {
  language?: string;
  main?: string;
  showHidden?: boolean;
}

/** How often progress is shown on a terminal, and in a log. */
const PROGRESS_MS = { terminal: 100, log: 5_000 };

export async function grade(problemPath: string, given: string[], options: Options): Promise<void> {
  const language = check(languageSchema.optional(), options.language, "--language");
  const paths = submissionPaths(given);
  const outputs = await planOutputs(options, [problemPath, ...paths]);
  const { name, problem, notes } = await openProblem(problemPath, options);

  const rows = await withGrader(options, (grader, concurrency) =>
    gradeClass(options.showHidden ? withNothingHidden(problem) : problem, paths, grader, {
      language,
      main: options.main,
      concurrency,
      onProgress: progressShower(paths.length),
    }),
  );

  const sheet = makeSheet(problem.title ?? name, problem, notes, rows);
  // First, so that the grades are at least seen if a file cannot be written.
  const shown = REPORTS[outputs.length > 0 ? "table" : (options.format ?? "table")](sheet);
  await Promise.all([writeOutputs(outputs, sheet), process.stdout.write(shown)]);
  const open = rows.filter(({ isFinal }) => !isFinal).length;
  if (open === 0) return;
  process.stderr.write(`phasebox: ${open} of the grades are not final, through no fault of the students.\n`);
  process.exitCode = 1;
}

/** Each once. Windows shells leave wildcards to the program. */
function submissionPaths(given: string[]): string[] {
  const expanded = given.flatMap((path) => {
    const matches = path.includes("*") && !existsSync(path) ? globSync(path).sort() : [];
    return matches.length > 0 ? matches : path;
  });
  return [...new Map(expanded.map((path) => [resolve(path), path])).values()];
}

function progressShower(total: number): (done: number) => void {
  const { stderr } = process;
  let shownAt = performance.now();
  return (done) => {
    if (stderr.isTTY && done === total) stderr.write("\r\x1b[K");
    if (done === total || performance.now() - shownAt < PROGRESS_MS[stderr.isTTY ? "terminal" : "log"])
      return;
    shownAt = performance.now();
    stderr.write(`Graded ${done} of ${total}${stderr.isTTY ? "\r" : "\n"}`);
  };
}
