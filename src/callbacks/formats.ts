/** The ways a finished job can be sent. Jobs store the name, so a format is never renamed or removed. */
import { callbackBody } from "../compatibility/judge0/presentation.ts";
import { type Job, viewOf } from "../jobs/job.ts";

export interface CallbackFormat {
  method: "POST" | "PUT";
  /** Sent as JSON. It must be the same at each attempt. */
  body(job: Job): unknown;
}

export const CALLBACK_FORMATS = {
  job: {
    method: "POST",
    body(job) {
      const { callback: _callback, expiresAt: _expiresAt, ...settled } = viewOf(job);
      return settled;
    },
  },
  judge0: { method: "PUT", body: callbackBody },
} satisfies Record<string, CallbackFormat>;
