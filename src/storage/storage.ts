/** Where a process keeps problems and jobs: in its data folder, or in the Redis that it shares with others. */
import type { Redis } from "ioredis";
import type { Logger } from "pino";
import type { Config } from "../config.ts";
import type { JobStore } from "../jobs/store.ts";
import type { ProblemStore } from "../problems/store.ts";

export interface Storage {
  problems: ProblemStore;
  jobs: JobStore;
  redis: Redis | undefined;
  close(): Promise<void>;
}

/** Only the one that is used is loaded. */
export async function openStorage({ dataDirectory, jobs: settings }: Config, log: Logger): Promise<Storage> {
  const { sqliteProblemStore } = await import("../problems/sqlite-store.ts");
  const { SqliteJobStore } = await import("../jobs/sqlite/store.ts");
  const { openDatabase } = await import("./database.ts");
  const redis = settings.redisUrl
    ? await (await import("./redis.ts")).connectRedis(settings.redisUrl, log)
    : undefined;
  const database = await openDatabase(dataDirectory);
  const jobs = await SqliteJobStore.open(dataDirectory, settings, log);
  async function close(): Promise<void> {
    await jobs.close();
    database.close();
    redis?.disconnect();
  }
  return { problems: sqliteProblemStore(database), jobs, redis, close };
}
