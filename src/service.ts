/** The long-lived parts of a Phasebox process, with no HTTP in them. */
import type { DatabaseSync } from "node:sqlite";
import { type DestinationStream, type Logger, pino } from "pino";
import { Sandbox } from "../sandbox/host/sandbox.ts";
import type { Config } from "./config.ts";
import { sqliteProblemStore } from "./problems/sqlite-store.ts";
import type { ProblemStore } from "./problems/store.ts";
import type { Runner } from "./running.ts";
import { openDatabase } from "./storage/database.ts";

export interface Service extends Runner {
  config: Config;
  log: Logger;
  database: DatabaseSync;
  problems: ProblemStore;
  close(): Promise<void>;
}

export async function startService(config: Config, logDestination?: DestinationStream): Promise<Service> {
  const log = pino({ level: config.logLevel }, logDestination);
  const database = await openDatabase(config.dataDirectory);
  const problems = sqliteProblemStore(database);
  const sandbox = await Sandbox.start(config);
  async function close(): Promise<void> {
    await sandbox.close();
    if (database.isOpen) database.close();
  }
  return { config, log, sandbox, limits: config.limits, database, problems, close };
}
