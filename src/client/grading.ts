/** What `grade` and `problems.grade` share. */
import type { gradescopeReport } from "../reports/gradescope.ts";
import type { GradeFormat, GradeResult } from "../schemas/grade.ts";
import type { Call, CallOptions } from "./connection.ts";

export interface GradeOptions<Format extends GradeFormat = "json"> extends CallOptions {
  /** `junit` gives XML as text, and `gradescope` the content of a `results.json`. Default: `json`. */
  format?: Format;
}

export type Graded<Format extends GradeFormat> = {
  json: GradeResult;
  junit: string;
  gradescope: ReturnType<typeof gradescopeReport>;
}[Format];

export function gradingCall(
  path: string,
  body: unknown,
  { format, signal }: GradeOptions<GradeFormat>,
): Call {
  return {
    method: "POST",
    path,
    query: { format },
    body,
    signal,
    expects: format === "junit" ? "xml" : "json",
  };
}
