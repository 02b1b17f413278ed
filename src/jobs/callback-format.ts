/** How a finished job is sent. */
import { type Job, viewOf } from "./job.ts";

/** Jobs store the name, so a format is never renamed or removed. */
export type CallbackFormatName = "job" | "judge0";

export interface CallbackFormat {
  method: "POST" | "PUT";
  /** Is given the job as it was read without its metadata, which can be large. */
  needsMetadata(job: Job): boolean;
  /** Sent as JSON. It must be the same at each attempt. */
  body(job: Job): unknown;
}

export const JOB_CALLBACK: CallbackFormat = {
  method: "POST",
  needsMetadata: () => true,
  body(job) {
    const { callback: _callback, expiresAt: _expiresAt, ...settled } = viewOf(job);
    return settled;
  },
};
