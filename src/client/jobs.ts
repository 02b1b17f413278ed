import type { JobList, JobReceipt, JobRequest, JobView } from "../schemas/job.ts";
import { type CallOptions, type Connection, segment } from "./connection.ts";

export interface SubmitOptions extends CallOptions {
  /** Makes a repeat of the call give the same job. Default: a random key, which covers the call's own retries. */
  idempotencyKey?: string;
}

export interface JobOptions extends CallOptions {
  /** Holds the answer for up to this many seconds, until the job has finished. At most 60. */
  wait?: number;
}

export interface JobListOptions extends CallOptions {
  /** From 1. */
  page?: number;
  /** Default: 20. At most 100. */
  perPage?: number;
}

/** Short enough for the gateways that hang up after half a minute. */
const POLL_SECONDS = 25;

const pathOf = (id: string): string => `/jobs/${segment(id)}`;

/** Runs and gradings that the service keeps on disk, and works off when it can. */
export class Jobs {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  submit(request: JobRequest, options: SubmitOptions = {}): Promise<JobReceipt> {
    const { idempotencyKey = crypto.randomUUID(), signal } = options;
    const headers = { "idempotency-key": idempotencyKey };
    return this.#connection.call({ method: "POST", path: "/jobs", headers, body: request, signal });
  }

  async get(id: string, { wait, signal }: JobOptions = {}): Promise<JobView> {
    return this.#connection.call({ method: "GET", path: pathOf(id), query: { wait }, signal });
  }

  /** Gives the job once it is `done` or `failed`, however long that takes. */
  async wait(id: string, { signal }: CallOptions = {}): Promise<JobView> {
    for (;;) {
      const job = await this.get(id, { wait: POLL_SECONDS, signal });
      if (job.finishedAt !== null) return job;
    }
  }

  /** Newest first, and without results. */
  list({ page, perPage, signal }: JobListOptions = {}): Promise<JobList> {
    return this.#connection.call({ method: "GET", path: "/jobs", query: { page, perPage }, signal });
  }

  async delete(id: string, { signal }: CallOptions = {}): Promise<void> {
    return this.#connection.call({ method: "DELETE", path: pathOf(id), signal, expects: "nothing" });
  }
}
