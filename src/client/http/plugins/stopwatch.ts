import { outcomeOf, settle } from "../outcome.ts";
import type { Plugin } from "../types.ts";

export interface Timing {
  request: Request;
  /** Absent when no answer came. */
  response: Response | undefined;
  error: unknown;
  /** Until the response's headers, or the failure. */
  durationMs: number;
}

/** Reports how long the rest of the chain took over each request. */
export function stopwatchPlugin(report: (timing: Timing) => void): Plugin {
  return async (request, next) => {
    const startedAt = performance.now();
    const outcome = await outcomeOf(next(request));
    const { response, error } = outcome;
    report({ request, response, error, durationMs: performance.now() - startedAt });
    return settle(outcome);
  };
}
