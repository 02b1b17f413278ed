import type { Lender } from "../pool.ts";
import type { Share } from "./shares.ts";

/** How the work of one request or job is to be scheduled. */
export interface Terms {
  /** Frees the worker or the place in the queue, and rejects the run with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Left out, all such work is one caller's. */
  share?: Share | undefined;
  /** For the later runs of a request that has begun: they wait even when the queue is full. */
  admitted?: boolean | undefined;
  /** Marks a job's runs. They are never refused, and take no room in the queue. */
  job?: JobTerms | undefined;
}

export interface JobTerms {
  /** A guest may be sent back to its queue, so it uses only the trial place. */
  readonly isGuest: boolean;
  /** Resolves when it is a guest no longer. */
  readonly visitEnded: Promise<void>;
  /** A run has been waiting for a while, so another process might serve the job sooner. */
  onDelay(hasRun: boolean): void;
}

/** One run's request for a worker. */
export interface Claim extends Terms {
  share: Share;
  /** A worker that still has this submission's isolate is preferred. */
  submission: object;
  /** Roughly the memory that the claim holds while it waits. */
  bytes: number;
  /** Whether the work can be evicted and called again with nobody the wiser. */
  isRepeatable: boolean;
  /** No run of the same submission follows. */
  isLast: boolean;
  /** Where its worker comes from. */
  lender: Lender;
}
