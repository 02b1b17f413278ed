/** Works through one queue in SQLite. A job is claimed by moving its due time a lease ahead, again and again. */
import { randomUUID } from "node:crypto";
import type { DatabaseSync } from "node:sqlite";
import type { Consumer, ConsumerOptions } from "../store.ts";

/** For work that another process has queued or dropped. */
const POLL_MS = 250;

function prepare(database: DatabaseSync) {
  const held = "WHERE number = :number AND claim = :claim";
  return {
    next: database.prepare(
      `SELECT number, id, due_at AS dueAt FROM job_queues JOIN jobs USING (number)
       WHERE queue = ? ORDER BY due_at, number LIMIT 1`,
    ),
    claim: database.prepare(
      `UPDATE job_queues SET due_at = :until, claim = :claim
       WHERE number = :number AND queue = :queue AND due_at = :dueAt`,
    ),
    postpone: database.prepare(`UPDATE job_queues SET due_at = :until ${held}`),
    remove: database.prepare(`DELETE FROM job_queues ${held}`),
  };
}

type Claim = { number: number; claim: string };

export class SqliteConsumer implements Consumer {
  readonly #statements: ReturnType<typeof prepare>;
  readonly #options: ConsumerOptions;
  readonly #held = new Map<Claim, Promise<void>>();
  readonly #renewal: NodeJS.Timeout;
  #poll: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(database: DatabaseSync, options: ConsumerOptions) {
    this.#statements = prepare(database);
    this.#options = options;
    this.#renewal = setInterval(() => this.#renew(), options.leaseMs / 4);
    this.#poll = setTimeout(() => this.wake());
  }

  /** Claims what is due, as far as there is room. */
  wake(): void {
    if (this.#closed) return;
    let pauseMs = POLL_MS;
    try {
      pauseMs = Math.min(pauseMs, this.#fill());
    } catch (error) {
      this.#options.onError(error);
    }
    clearTimeout(this.#poll);
    this.#poll = setTimeout(() => this.wake(), pauseMs);
  }

  setConcurrency(concurrency: number): void {
    this.#options.concurrency = concurrency;
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#poll);
    await Promise.all(this.#held.values());
    clearInterval(this.#renewal);
  }

  /** Gives the time until more is due. */
  #fill(): number {
    const { queue, concurrency, leaseMs } = this.#options;
    while (this.#held.size < concurrency) {
      const next = this.#statements.next.get(queue) as
        | { number: number; id: string; dueAt: number }
        | undefined;
      if (!next) break;
      const { number, id, dueAt } = next;
      const now = Date.now();
      if (dueAt > now) return dueAt - now;
      const claim = { number, claim: randomUUID() };
      const isOurs = this.#statements.claim.run({ ...claim, queue, dueAt, until: now + leaseMs }).changes > 0;
      if (isOurs) this.#held.set(claim, this.#handle(id, claim));
    }
    return Number.POSITIVE_INFINITY;
  }

  async #handle(id: string, claim: Claim): Promise<void> {
    const againMs = await this.#options.handler(id);
    try {
      if (againMs === undefined) this.#statements.remove.run(claim);
      // One that is handed straight back keeps its place at the front.
      else this.#statements.postpone.run({ ...claim, until: againMs && Date.now() + Math.ceil(againMs) });
    } catch (error) {
      this.#options.onError(error);
    }
    this.#held.delete(claim);
    // Not at once: a long row of jobs that need no work would keep requests from being heard.
    setImmediate(() => this.wake());
  }

  #renew(): void {
    const until = Date.now() + this.#options.leaseMs;
    try {
      for (const claim of this.#held.keys()) this.#statements.postpone.run({ ...claim, until });
    } catch (error) {
      this.#options.onError(error);
    }
  }
}
