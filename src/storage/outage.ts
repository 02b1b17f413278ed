import type { Logger } from "pino";
import { Refusal } from "../errors/refusal.ts";

const LOG_EVERY_MS = 10_000;

export type Outage = (error: unknown, message: string) => Refusal;

/** Turns a store's failure into a 503. Its cause goes to the log, but not once for each request that meets it. */
export function outageReporter(log: Logger): Outage {
  let loggedAt = Number.NEGATIVE_INFINITY;
  return (error, message) => {
    if (performance.now() - loggedAt > LOG_EVERY_MS) {
      loggedAt = performance.now();
      log.error({ reason: (error as Error).message }, message);
    }
    return new Refusal("unavailable", `${message} Try again shortly.`);
  };
}
