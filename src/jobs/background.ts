/** All that a process does for jobs unasked: running them, sending their callbacks, and removing old ones. */
import { setMaxListeners } from "node:events";
import { Courier } from "../callbacks/courier.ts";
import { Refusal } from "../refusal.ts";
import { JobRunner } from "./runner.ts";
import { Slots } from "./slots.ts";
import { type Consumer, type Handler, NewerJobError } from "./store.ts";
import { RETRY_MS, type Workplace } from "./workplace.ts";

const CALLBACKS_AT_ONCE = 32;
/** A job in a newer format stays in its queue, for a newer process to find. */
const NEWER_RETRY_MS = 10_000;

export function startBackground(parts: Omit<Workplace, "signal">): Pick<Consumer, "close"> {
  const { store, settings, runner, log } = parts;
  const stopper = new AbortController();
  setMaxListeners(0, stopper.signal);
  const place = { ...parts, signal: stopper.signal };

  /** A store logs its own troubles. */
  function report(error: unknown, job?: string): void {
    if (!(error instanceof Refusal)) log.error({ err: error, job }, "work on jobs failed");
  }

  const guarded =
    (worker: { handle: Handler }): Handler =>
    (id) =>
      worker.handle(id).catch((error: unknown) => {
        report(error, id);
        return error instanceof NewerJobError ? NEWER_RETRY_MS : RETRY_MS;
      });

  function consume(concurrency: number): Consumer[] {
    const slots = new Slots(concurrency, (jobs) => runs.setConcurrency(jobs));
    const runs: Consumer = store.consume("runs", concurrency, guarded(new JobRunner(place, slots)));
    return [runs, store.consume("callbacks", CALLBACKS_AT_ONCE, guarded(new Courier(place)))];
  }

  // With no more jobs than sandbox workers, none waits in the sandbox's queue ahead of a request.
  const concurrency = settings.concurrency ?? runner.sandbox.workers;
  const consumers = concurrency === 0 ? [] : consume(concurrency);

  let tidying: Promise<void> | undefined;
  const tidyTimer = setInterval(
    () => {
      tidying ??= store
        .tidy()
        .catch(report)
        .finally(() => {
          tidying = undefined;
        });
    },
    Math.min(settings.retentionMs, settings.leaseMs),
  );

  return {
    async close() {
      clearInterval(tidyTimer);
      // What has not ended by then goes back to its queue, sooner than if the process had been killed.
      const timer = setTimeout(() => stopper.abort(), settings.leaseMs / 2);
      await Promise.all([tidying, ...consumers.map((consumer) => consumer.close())]);
      clearTimeout(timer);
    },
  };
}
