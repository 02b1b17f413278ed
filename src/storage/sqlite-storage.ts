import type { Logger } from "pino";
import type { JobSettings } from "../jobs/settings.ts";
import { SqliteJobStore } from "../jobs/sqlite/store.ts";
import { sqliteProblemStore } from "../problems/sqlite-store.ts";
import { openDatabase } from "./database.ts";
import type { Storage } from "./storage.ts";

export async function openSqliteStorage(
  folder: string,
  settings: JobSettings,
  log: Logger,
): Promise<Storage> {
  const database = await openDatabase(folder);
  const jobs = await SqliteJobStore.open(folder, settings, log);
  return {
    problems: sqliteProblemStore(database),
    jobs,
    redis: undefined,
    check: async () => {},
    async close() {
      await jobs.close();
      database.close();
    },
  };
}
