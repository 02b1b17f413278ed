import type { Program } from "../../sandbox/languages/program.ts";
import type { RunResult } from "../../sandbox/run.ts";
import { errorReport } from "../running/error-report.ts";

/** Judge0 and Piston have no field for an error. Their users look for it at the end of stderr. */
export function streamsOf(
  result: RunResult,
  program: Program,
  fileName: string,
): Record<"stdout" | "stderr" | "output", string> {
  const { stdout, stderr, output = stdout + stderr } = result;
  const report = errorReport(result, program, fileName);
  const reported = (text: string): string =>
    report === "" || text === "" || text.endsWith("\n") ? text + report : `${text}\n${report}`;
  return { stdout, stderr: reported(stderr), output: reported(output) };
}
