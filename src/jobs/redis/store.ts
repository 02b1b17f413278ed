/**
 * Jobs in Redis. A job is stored in keys of our own, and BullMQ hands its id to a worker. Those are two steps,
 * so the first leaves a note in an outbox, from which any process can make up for a second that never came.
 */
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Guard, patientRedis } from "../../storage/redis.ts";
import type { JobRecord } from "../job.ts";
import type { JobSettings } from "../settings.ts";
import {
  type Consumer,
  decodeRecord,
  type FinishListener,
  type Handler,
  JOB_FORMAT,
  type JobCounts,
  type JobStore,
  type NewParts,
  type Part,
  type QueueName,
  type Selection,
  type StoredJob,
} from "../store.ts";
import { redisConsumer } from "./consumer.ts";
import { FINISHED_CHANNEL, jobKey, KEYS, keyField, listKey, QUEUE_PREFIX } from "./keys.ts";
import { defineScripts } from "./scripts.ts";

const TIDIED_AT_ONCE = 200;
/** A note that is older than this was left by a process that failed. */
const OUTBOX_MS = 1_000;

/** An entry leaves its queue only when a handler says so. */
const ENTRY_OPTIONS = { removeOnComplete: true, attempts: Number.MAX_SAFE_INTEGER, backoff: 1_000 };

export class RedisJobStore implements JobStore {
  readonly #redis: Redis;
  readonly #guard: Guard;
  readonly #settings: JobSettings;
  readonly #scripts: ReturnType<typeof defineScripts>;
  readonly #queues: Record<QueueName, Queue>;
  readonly #spentNotes: string[] = [];
  readonly #closed = new AbortController();
  #listener: FinishListener | undefined;

  private constructor(redis: Redis, guard: Guard, settings: JobSettings) {
    this.#redis = redis;
    this.#guard = guard;
    this.#settings = settings;
    this.#scripts = defineScripts(redis);
    // Nothing reads BullMQ's stream of events, so it is kept short.
    const options = { connection: redis, prefix: QUEUE_PREFIX, streams: { events: { maxLen: 100 } } };
    const queue = (name: QueueName): Queue => new Queue(name, options).on("error", () => {});
    this.#queues = { runs: queue("runs"), callbacks: queue("callbacks") };
  }

  static async open(redis: Redis, guard: Guard, settings: JobSettings): Promise<RedisJobStore> {
    const store = new RedisJobStore(redis, guard, settings);
    await Promise.all(Object.values(store.#queues).map((queue) => queue.waitUntilReady()));
    return store;
  }

  async add(job: JobRecord, { task, metadata }: NewParts): Promise<string | undefined> {
    const id = await this.#guard(this.#scripts.add(job, task, metadata, this.#settings.queueLength));
    if (id === job.id) void this.#enqueue("runs", id);
    return id;
  }

  async idOfKey(owner: string, key: string): Promise<string | undefined> {
    return (await this.#guard(this.#redis.hget(KEYS.idempotency, keyField(owner, key)))) ?? undefined;
  }

  async read(id: string, parts: readonly Part[]): Promise<StoredJob | undefined> {
    const [format, record, ...texts] = await this.#guard(
      this.#redis.hmget(jobKey(id), "format", "record", ...parts),
    );
    if (!format) return undefined;
    const named = Object.fromEntries(parts.map((part, index) => [part, texts[index]]));
    return { ...named, record: decodeRecord(Number(format), record as string) };
  }

  update(job: JobRecord): Promise<boolean> {
    return this.#guard(this.#scripts.update(job));
  }

  async finish(job: JobRecord, result: string): Promise<boolean> {
    if (!(await this.#guard(this.#scripts.update(job, result)))) return false;
    this.#listener?.(job.id, { record: job, result });
    if (job.callback) void this.#enqueue("callbacks", job.id);
    return true;
  }

  async list({ collection, owner, offset, limit }: Selection): Promise<{ ids: string[]; total: number }> {
    const key = listKey(collection, owner);
    const [ids, total] = await this.#guard(
      Promise.all([this.#redis.zrevrange(key, offset, offset + limit - 1), this.#redis.zcard(key)]),
    );
    return { ids, total };
  }

  /** Its entry in a queue is dropped when its turn comes. */
  delete(job: JobRecord): Promise<boolean> {
    return this.#guard(this.#scripts.remove(job));
  }

  async counts(): Promise<JobCounts> {
    const [counts, pendingCallbacks] = await this.#guard(
      Promise.all([this.#redis.hgetall(KEYS.counts), this.#redis.scard(KEYS.callbacks)]),
    );
    const { queued = 0, running = 0, done = 0, failed = 0 } = counts;
    return { queued: +queued, running: +running, done: +done, failed: +failed, pendingCallbacks };
  }

  async tidy(): Promise<void> {
    for (const note of await this.#guard(this.#redis.zrangebyscore(KEYS.outbox, 0, Date.now() - OUTBOX_MS)))
      await this.#enqueue(...(note.split(":") as [QueueName, string]));
    await this.#guard(this.#removeExpired());
  }

  async sharedSecret(candidate: string): Promise<string> {
    const [, secret] = await this.#guard(
      Promise.all([this.#redis.setnx(KEYS.secret, candidate), this.#redis.get(KEYS.secret)]),
    );
    return secret as string;
  }

  onFinished(listener: FinishListener): void {
    this.#listener = listener;
    const subscriber = patientRedis(this.#redis, this.#closed.signal);
    // Put off, so that where this process finished the job, the reply with its outcome comes first.
    subscriber.on("message", (_channel, id) => setImmediate(listener, id));
    subscriber.subscribe(FINISHED_CHANNEL).catch(() => {});
  }

  consume(queue: QueueName, concurrency: number, handler: Handler): Consumer {
    const { leaseMs } = this.#settings;
    const onError = (error: unknown): void => void this.#guard(Promise.reject(error)).catch(() => {});
    return redisConsumer(this.#redis, { queue, concurrency, leaseMs, handler, onError });
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await Promise.all(Object.values(this.#queues).map((queue) => queue.close()));
  }

  /** If it fails, the note stays. BullMQ ignores an id that it already holds. */
  async #enqueue(queue: QueueName, id: string): Promise<void> {
    try {
      await this.#guard(this.#queues[queue].add(queue, null, { ...ENTRY_OPTIONS, jobId: id }));
    } catch {
      return;
    }
    if (this.#spentNotes.push(`${queue}:${id}`) > 1) return;
    // Removed many at a time, since Redis flushes its file for each write.
    setTimeout(
      () => this.#redis.zrem(KEYS.outbox, this.#spentNotes.splice(0)).catch(() => {}),
      OUTBOX_MS / 4,
    ).unref();
  }

  async #removeExpired(): Promise<void> {
    for (let kept = 0, found = TIDIED_AT_ONCE; found === TIDIED_AT_ONCE; ) {
      const ids = await this.#redis.zrangebyscore(KEYS.expiry, 0, Date.now(), "LIMIT", kept, TIDIED_AT_ONCE);
      found = ids.length;
      await Promise.all(
        ids.map(async (id) => {
          const [format, record] = await this.#redis.hmget(jobKey(id), "format", "record");
          if (Number(format) > JOB_FORMAT) kept++;
          else if (record) await this.#scripts.remove(decodeRecord(Number(format), record));
          else await this.#redis.zrem(KEYS.expiry, id);
        }),
      );
    }
  }
}
