/** A job as Judge0 shows a submission. Its Python SDK raises on any key that Judge0 does not have. */
import type { Job } from "../../jobs/job.ts";
import { Refusal } from "../../refusal.ts";
import { STANDARD_POLICY } from "../../schemas/limits.ts";
import { type Judge0Language, judge0Language } from "./languages.ts";
import { decimal, outcomeOf, WAITING } from "./outcome.ts";
import { type Submission, submissionSchema } from "./schema.ts";

export interface View {
  fields: string[];
  isBase64: boolean;
}

const DEFAULT_FIELDS = ["stdout", "time", "memory", "stderr", "token", "compile_output", "message", "status"];
const ALL_FIELDS = [
  ...Object.keys(submissionSchema(STANDARD_POLICY, false).shape),
  ...Object.keys(WAITING),
  ...["token", "status_id", "language", "created_at", "finished_at"],
];
const TEXT_FIELDS = [
  "source_code",
  "stdin",
  "expected_output",
  "stdout",
  "stderr",
  "compile_output",
  "message",
];

/** Reads the `fields` parameter: names between commas, or `*`. */
export function fieldsIn(list: string): string[] {
  const names = list.split(",").flatMap((name) => name.trim() || []);
  if (names.includes("*")) return ALL_FIELDS;
  const unknown = names.filter((name) => !ALL_FIELDS.includes(name));
  if (unknown.length > 0) throw new Refusal("invalid_request", `invalid fields: [${unknown.join(", ")}]`);
  return names.length > 0 ? [...new Set(names)] : DEFAULT_FIELDS;
}

export function present(job: Job, { fields, isBase64 }: View): Record<string, unknown> {
  const submission = job.metadata as Submission;
  const language = judge0Language(submission.language_id) as Judge0Language;
  const outcome = outcomeOf(job, submission, language);
  const all: Record<string, unknown> = {
    ...submission,
    cpu_time_limit: decimal(submission.cpu_time_limit),
    cpu_extra_time: decimal(submission.cpu_extra_time),
    wall_time_limit: decimal(submission.wall_time_limit),
    ...outcome,
    token: job.id,
    status_id: outcome.status.id,
    language: { id: language.id, name: language.name },
    created_at: job.createdAt,
    finished_at: job.finishedAt,
  };
  // Judge0 breaks its base64 into lines, which some decoders refuse and none needs.
  const shown = (field: string, value = all[field]): unknown =>
    isBase64 && typeof value === "string" && TEXT_FIELDS.includes(field)
      ? Buffer.from(value).toString("base64")
      : value;
  return Object.fromEntries(fields.map((field) => [field, shown(field)]));
}

/** In base64 whatever the submission asked for, as receivers that were written for Judge0 expect. */
export function callbackBody(job: Job): unknown {
  return present(job, { fields: DEFAULT_FIELDS, isBase64: true });
}
