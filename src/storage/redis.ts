/** Connections to Redis. Each one reconnects for as long as it takes. */
import { Redis, type RedisOptions } from "ioredis";
import type { Logger } from "pino";
import { StorageError } from "./database.ts";

/** Raise it when the keys are laid out in a way that an older Phasebox would misread. */
const LAYOUT = 1;
const LAYOUT_KEY = "phasebox:layout";
/** A server that has gone silent for this long counts as down. */
const SILENCE_MS = 5_000;

const RECONNECTING = { retryStrategy: (tries) => Math.min(tries * 100, 1_000) } satisfies RedisOptions;

/** While Redis is away, a command fails at once, and none is kept to be sent later. */
const FAILING_FAST = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  autoResendUnfulfilledCommands: false,
  socketTimeout: SILENCE_MS,
} satisfies RedisOptions;

/** The connection that requests use. It refuses a Redis that it cannot reach, or that a newer Phasebox has used. */
export async function connectRedis(url: string, log: Logger): Promise<Redis> {
  const redis = new Redis(url, { ...RECONNECTING, ...FAILING_FAST, lazyConnect: true });
  let failure: Error | undefined;
  redis.on("error", (error) => {
    failure = error;
  });
  try {
    await redis.connect();
    // A database number that does not exist is only reported, and 0 is used in its place.
    if (failure) throw failure;
    await claimLayout(redis);
  } catch (cause) {
    redis.disconnect();
    const { message, code } = (failure ?? cause) as NodeJS.ErrnoException;
    throw new StorageError(
      `Cannot use Redis at ${new URL(url).host} (PHASEBOX_REDIS_URL): ${message || code}`,
    );
  }
  await warnOfLosses(redis, log);
  redis.on("ready", () => log.info("Redis is back"));
  return redis;
}

/** A connection for background work, whose commands wait until Redis is back. */
export function patientRedis(url: string): Redis {
  return new Redis(url, { ...RECONNECTING, maxRetriesPerRequest: null }).on("error", () => {});
}

async function claimLayout(redis: Redis): Promise<void> {
  const layout = await redis.get(LAYOUT_KEY);
  if (layout === null) await redis.setnx(LAYOUT_KEY, LAYOUT);
  else if (Number(layout) > LAYOUT) {
    throw new Error(
      `a newer Phasebox wrote it (layout ${layout}; this one knows ${LAYOUT}). Upgrade Phasebox. The data is unchanged.`,
    );
  }
}

async function warnOfLosses(redis: Redis, log: Logger): Promise<void> {
  // Some hosted services do not allow the question.
  const info = await redis.info().catch(() => "");
  if (/^aof_enabled:0/m.test(info)) log.warn("Redis loses jobs when it restarts. Set appendonly to yes.");
  if (/^maxmemory_policy:allkeys/m.test(info))
    log.warn("Redis drops jobs when its memory is full. Set maxmemory-policy to noeviction.");
}
