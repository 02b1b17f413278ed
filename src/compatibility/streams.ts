import { LANGUAGES } from "../../sandbox/languages/index.ts";
import type { Program, RunResult } from "../../sandbox/run.ts";
import { formatError } from "../error-text.ts";

/** Judge0 and Piston have no field for an error. Their users look for it at the end of stderr. */
export function streamsOf(
  result: RunResult,
  program: Program,
  fileName: string,
): Record<"stdout" | "stderr" | "output", string> {
  const { stdout, stderr, output = stdout + stderr } = result;
  const report = reportOf(result, program, fileName);
  const reported = (text: string): string =>
    report === "" || text === "" || text.endsWith("\n") ? text + report : `${text}\n${report}`;
  return { stdout, stderr: reported(stderr), output: reported(output) };
}

function reportOf(
  { status, error }: RunResult,
  { language, code, files }: Program,
  fileName: string,
): string {
  if (!error) return "";
  // Like Node, JavaScript has already printed what nothing caught, and says nothing of an exit code.
  if (status === "runtime_error" && LANGUAGES[language].runtime === "javascript")
    return error.hint ? `Hint: ${error.hint}\n` : "";
  return formatError(error, fileName, error.file ? files[error.file] : code);
}
