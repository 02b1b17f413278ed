/** What a client may send as a submission. Judge0 is lenient in what it reads, and its words for faults are kept. */
import { isUtf8 } from "node:buffer";
import { z } from "zod";
import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { INPUT_LIMITS, type LimitPolicy } from "../../schemas/limits.ts";
import { decodeText } from "../../text/decoding.ts";
import { judge0Language } from "./languages.ts";
import { type Range, rangesOf } from "./ranges.ts";

const BLANK = "can't be blank";
const LONGEST_OPTIONS = 512;
const FALSE_WORDS = ["", "0", "f", "false", "off"];

/** Each field's faults. */
export type Faults = Record<string, string[]>;

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "string" && !/\S/.test(value));
}

const text = z.preprocess(
  (value) => (typeof value === "number" || typeof value === "boolean" ? String(value) : (value ?? null)),
  z.string("must be a string").nullable(),
);

const flag = z.preprocess(
  (value) => (typeof value === "string" ? !FALSE_WORDS.includes(value.toLowerCase()) : Boolean(value)),
  z.boolean(),
);

const options = text.refine(
  (value) => (value?.length ?? 0) <= LONGEST_OPTIONS,
  `is too long (maximum is ${LONGEST_OPTIONS} characters)`,
);

const languageId = z.preprocess(
  (value) => (isBlank(value) ? undefined : typeof value === "string" ? Number(value) : value),
  z
    .number({ error: ({ input }) => (input === undefined ? BLANK : "is not a number") })
    .refine(judge0Language, { error: ({ input }) => `language with id ${input} doesn't exist` }),
);

function number({ least, usual, most, isWhole }: Range) {
  const inRange = z
    .number("is not a number")
    .min(least, `must be greater than or equal to ${least}`)
    .max(most, `must be less than or equal to ${most}`);
  return z.preprocess(
    (value) => (isBlank(value) ? usual : typeof value === "string" ? Number(value) : value),
    inRange.overwrite((value) => (isWhole ? Math.trunc(value) : value)),
  );
}

export function submissionSchema(policy: LimitPolicy, isBase64: boolean) {
  const content = (bytes: number, decode: (bytes: Buffer) => string) =>
    text
      .overwrite((value) => (value && isBase64 ? decode(Buffer.from(value, "base64")) : value))
      .refine((value) => Buffer.byteLength(value ?? "") <= bytes, `is larger than ${bytes / MEBIBYTE} MiB`);
  const unchanged = (bytes: Buffer): string => (isUtf8(bytes) ? bytes.toString() : decodeText(bytes));
  const ranges = rangesOf(policy);
  return z.object({
    source_code: content(INPUT_LIMITS.codeBytes, decodeText).refine((code) => !isBlank(code), BLANK),
    language_id: languageId,
    stdin: content(INPUT_LIMITS.stdinBytes, unchanged),
    expected_output: content(INPUT_LIMITS.bodyBytes, decodeText),
    cpu_time_limit: number(ranges.cpu_time_limit),
    cpu_extra_time: number(ranges.cpu_extra_time),
    wall_time_limit: number(ranges.wall_time_limit),
    memory_limit: number(ranges.memory_limit),
    stack_limit: number(ranges.stack_limit),
    max_file_size: number(ranges.max_file_size),
    max_processes_and_or_threads: number(ranges.max_processes_and_or_threads),
    number_of_runs: number(ranges.number_of_runs),
    compiler_options: options,
    command_line_arguments: options,
    redirect_stderr_to_stdout: flag,
    enable_network: flag.refine((isOn) => !isOn, "enabling network is not allowed"),
    enable_per_process_and_thread_time_limit: flag,
    enable_per_process_and_thread_memory_limit: flag,
    callback_url: text,
    additional_files: text,
  });
}

/** With its defaults, and its texts decoded. It is stored with its job, so a field that is added must be optional. */
export type Submission = z.output<ReturnType<typeof submissionSchema>>;
