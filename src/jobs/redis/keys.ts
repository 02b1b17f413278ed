/** Where jobs lie in Redis. BullMQ's queues, which hold only ids, are under `phasebox:queue`. */

export const KEYS = {
  /** A hash of how many jobs are in each state, and the `sequence` that orders listings. */
  counts: "phasebox:jobs:counts",
  /** A hash of job ids, by `keyField`. */
  idempotency: "phasebox:jobs:idempotency",
  /** Ids, sorted by when they expire. */
  expiry: "phasebox:jobs:expiry",
  /** `queue:id` for each job that is stored but may not have reached BullMQ, sorted by age. */
  outbox: "phasebox:jobs:outbox",
  /** The ids of finished jobs whose callback is pending. */
  callbacks: "phasebox:jobs:callbacks",
  secret: "phasebox:callback-secret",
};

export const QUEUE_PREFIX = "phasebox:queue";
export const FINISHED_CHANNEL = "phasebox:jobs:finished";

/** A hash of `format`, `revision`, `state`, `record` and the parts. */
export function jobKey(id: string): string {
  return `phasebox:job:${id}`;
}

/** Ids, oldest first: those of one owner, or everyone's. */
export function listKey(collection: string, owner?: string): string {
  return `phasebox:jobs:list:${JSON.stringify([collection, owner])}`;
}

export function keyField(owner: string, key: string): string {
  return JSON.stringify([owner, key]);
}
