/** The long-lived parts of a Phasebox process, with no HTTP in them. */
import { type DestinationStream, type Logger, pino } from "pino";
import { Sandbox } from "../sandbox/host/sandbox.ts";
import type { Config } from "./config.ts";
import type { Runner } from "./running.ts";

export interface Service extends Runner {
  config: Config;
  log: Logger;
  close(): Promise<void>;
}

export async function startService(config: Config, logDestination?: DestinationStream): Promise<Service> {
  const log = pino({ level: config.logLevel }, logDestination);
  const sandbox = await Sandbox.start(config);
  return { config, log, sandbox, limits: config.limits, close: () => sandbox.close() };
}
