import type { JobSettings } from "../../jobs/settings.ts";
import type { LimitPolicy } from "../../schemas/limits.ts";
import { MAXIMUM_UNPACKED_KB } from "./archive.ts";
import { BATCH_SIZE, rangesOf } from "./ranges.ts";

/** Judge0's Python SDK looks the ids of languages up by this, and knows no version of ours. */
export const JUDGE0_VERSION = "1.13.1";

/** `/config_info`. The Python SDK needs every one of these keys. */
export function configInfo(limits: LimitPolicy, jobs: JobSettings): Record<string, unknown> {
  const ranges = Object.entries(rangesOf(limits)).flatMap(([name, { usual, most }]) => [
    [name, usual],
    [`max_${name}`, most],
  ]);
  return {
    ...Object.fromEntries(ranges),
    maintenance_mode: false,
    use_docs_as_homepage: false,
    enable_wait_result: true,
    enable_compiler_options: true,
    allowed_languages_for_compile_options: [],
    enable_command_line_arguments: true,
    enable_submission_delete: true,
    enable_callbacks: jobs.callbacks.hosts.length > 0,
    callbacks_max_tries: jobs.callbacks.retryDelaysMs.length + 1,
    callbacks_timeout: jobs.callbacks.timeoutMs / 1_000,
    enable_additional_files: true,
    max_extract_size: MAXIMUM_UNPACKED_KB,
    max_queue_size: jobs.queueLength,
    enable_batched_submissions: true,
    max_submission_batch_size: BATCH_SIZE,
    submission_cache_duration: 0,
    redirect_stderr_to_stdout: false,
    enable_network: false,
    allow_enable_network: false,
    enable_per_process_and_thread_time_limit: false,
    allow_enable_per_process_and_thread_time_limit: true,
    enable_per_process_and_thread_memory_limit: false,
    allow_enable_per_process_and_thread_memory_limit: true,
  };
}
