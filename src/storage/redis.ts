/** Connections to Redis. Each one reconnects for as long as it takes. */
import { Redis, type RedisOptions } from "ioredis";
import type { Logger } from "pino";
import { outageReporter } from "./outage.ts";

/** Raise it when the keys are laid out in a way that an older Phasebox would misread. */
const LAYOUT = 1;
const LAYOUT_KEY = "phasebox:layout";
/** A server that has gone silent for this long counts as down. */
const SILENCE_MS = 5_000;

const RECONNECTING = {
  retryStrategy: (tries) => Math.min(tries * 100, 1_000),
  // Closing a socket that is already dead keeps the process for this long.
  disconnectTimeout: 100,
  // After a failover, the old primary is a replica, and its name leads to the new one.
  reconnectOnError: ({ message }) => message.includes("READONLY"),
} satisfies RedisOptions;

/** While Redis is away, a command fails at once, and none is kept to be sent later. */
const FAILING_FAST = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  autoResendUnfulfilledCommands: false,
  socketTimeout: SILENCE_MS,
} satisfies RedisOptions;

const PATIENT: RedisOptions = {
  enableOfflineQueue: true,
  maxRetriesPerRequest: null,
  autoResendUnfulfilledCommands: true,
  socketTimeout: undefined,
  enableAutoPipelining: false,
  lazyConnect: false,
};

/** The connection that requests use. It refuses a Redis that it cannot reach, or that a newer Phasebox has used. */
export async function connectRedis(url: string, log: Logger): Promise<Redis> {
  const redis = new Redis(url, {
    ...RECONNECTING,
    ...FAILING_FAST,
    enableAutoPipelining: true,
    lazyConnect: true,
  });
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
    throw new Error(`Cannot use Redis at ${new URL(url).host} (PHASEBOX_REDIS_URL): ${message || code}`);
  }
  await warnIfForgetful(redis, log);
  redis.on("ready", () => log.info("Redis is back"));
  return redis;
}

/**
 * Another connection to the same Redis, for background work. Its commands wait until Redis is back. When `end`
 * aborts, it ends for good with all its copies: BullMQ would dial again one that it closed during an outage.
 */
export function patientRedis(redis: Redis, end: AbortSignal): Redis {
  function tie(connection: Redis): Redis {
    const duplicate = connection.duplicate.bind(connection);
    connection.duplicate = ((options) => tie(duplicate(options as RedisOptions))) as Redis["duplicate"];
    end.addEventListener("abort", () => {
      connection.connect = () => Promise.reject(new Error("Connection is closed."));
      connection.disconnect();
    });
    return connection.on("error", () => {});
  }
  return tie(redis.duplicate(PATIENT));
}

/** Gives a command's reply, or rejects with a `Refusal`. */
export type Guard = <Reply>(command: Promise<Reply>) => Promise<Reply>;

export function redisGuard(redis: Redis, log: Logger): Guard {
  const outage = outageReporter(log);
  return (command) =>
    command.catch((error: Error) => {
      if (redis.status !== "ready") throw outage(error, "Redis cannot be reached.");
      throw outage(
        error,
        /\bOOM\b/.test(error.message) ? "Redis is out of memory." : "A command to Redis failed.",
      );
    });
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

async function warnIfForgetful(redis: Redis, log: Logger): Promise<void> {
  // Some hosted services do not allow the question.
  const info = await redis.info().catch(() => "");
  if (/^aof_enabled:0/m.test(info)) log.warn("Redis loses jobs when it restarts. Set appendonly to yes.");
}
