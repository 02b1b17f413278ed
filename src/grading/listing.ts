/** Finds the tests in a test file without any submission, so that all students are graded out of the same points. */
import type { Program } from "../../sandbox/languages/program.ts";
import type { RunInput } from "../../sandbox/run.ts";
import type { Runner } from "../running/runner.ts";
import { resolveLimits } from "../schemas/limits.ts";
import { faultOfTestCode } from "./test-code.ts";

export type Listing =
  | { names: string[]; skipped: string[] }
  /** `isFatal` if the file could not run against any program. */
  | { obstacle: string; isFatal: boolean };

const MISSING_PACKAGE = /^Cannot find module '[^./]/;

export async function listTests(
  { sandbox, limits }: Runner,
  program: Omit<Program, "code">,
  input: Pick<RunInput, "testCode" | "testFileName" | "runSkippedTests" | "seed">,
): Promise<Listing> {
  const run = await sandbox.run(
    { ...program, code: "" },
    { ...input, stdin: "", args: [], limits: resolveLimits({}, limits, program.language), listTests: true },
  );
  const { error, assertions = [], skippedTests = [], exitedEarly } = run;
  const place = error?.line ? ` (line ${error.line})` : "";
  const fault =
    faultOfTestCode(run) ?? (error && MISSING_PACKAGE.test(error.message) ? error.message : undefined);
  if (fault) return { obstacle: `${fault}${place}`, isFatal: true };
  const failed = assertions.find(({ passed }) => !passed);
  const obstacle =
    error?.message ?? failed?.message ?? (exitedEarly ? "It did not run to its end." : undefined);
  if (obstacle) return { obstacle: `${obstacle}${place}`, isFatal: false };
  return { names: assertions.map(({ name }) => name), skipped: skippedTests };
}
