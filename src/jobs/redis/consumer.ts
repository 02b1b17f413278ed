/** Works through one of BullMQ's queues. BullMQ renews the leases, and takes back those that run out. */
import { setTimeout as sleep, setImmediate as yieldTurn } from "node:timers/promises";
import { DelayedError, type Job as Entry, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { patientRedis } from "../../storage/redis.ts";
import type { Consumer, ConsumerOptions } from "../store.ts";
import { QUEUE_PREFIX } from "./keys.ts";

const FAREWELL_MS = 1_000;

export function redisConsumer(redis: Redis, options: ConsumerOptions): Consumer {
  const { queue, concurrency, leaseMs, handler, onError } = options;
  const end = new AbortController();
  const connection = patientRedis(redis, end.signal);
  const atWork = new Set<Promise<unknown>>();
  let isClosing = false;

  async function process(entry: Entry, token?: string): Promise<void> {
    const handling = isClosing ? Promise.resolve(0) : handler(entry.id as string);
    atWork.add(handling);
    const againMs = await handling;
    atWork.delete(handling);
    if (againMs === undefined) return;
    await (againMs === 0 ? entry.moveToWait(token) : entry.moveToDelayed(Date.now() + againMs, token));
    // This is how BullMQ is told that the entry has been moved.
    throw againMs === 0 ? new WaitingError() : new DelayedError();
  }

  const worker = new Worker(queue, process, {
    connection,
    prefix: QUEUE_PREFIX,
    concurrency,
    lockDuration: leaseMs,
    lockRenewTime: leaseMs / 4,
    stalledInterval: leaseMs / 4,
    // Attempts are counted on the job itself, by whoever handles it.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    runRetryDelay: 1_000,
    drainDelay: 1,
  }).on("error", onError);

  return {
    setConcurrency(changed) {
      worker.concurrency = changed;
    },
    // BullMQ's own gentle close would wait for ever for a Redis that is down.
    async close() {
      isClosing = true;
      await worker.pause(true);
      await Promise.all(atWork);
      await yieldTurn();
      // Commands are answered in order, so after this one the last entries have been moved.
      await Promise.race([connection.ping().catch(onError), sleep(FAREWELL_MS, null, { ref: false })]);
      await worker.close(true);
      end.abort();
    },
  };
}
