import { NetworkError } from "../errors.ts";
import { checkCount } from "../options.ts";
import { outcomeOf, settle } from "../outcome.ts";
import { discard } from "../response.ts";
import type { Awaitable, Plugin, Send } from "../types.ts";
import { sleep } from "../waiting.ts";

export interface Attempt {
  request: Request;
  /** Absent when no answer came. */
  response: Response | undefined;
  error: unknown;
  /** How many retries came before this attempt. */
  retries: number;
}

export interface RetryOptions {
  /** For one `send`, however often it is redirected. Default: 1. */
  retries?: number;
  /** Default: after a network error, a 429 or a 5xx, whatever the method. */
  shouldRetry?(attempt: Attempt): Awaitable<boolean>;
  /** Milliseconds to wait, unless `Retry-After` says. Default: 250 to 500, doubled each time. */
  delay?(attempt: Attempt): number;
  /** The longest wait. An answer whose `Retry-After` asks for more is final. Default: 60,000. */
  maxDelayMs?: number;
}

const FIRST_DELAY_MS = 500;

function isTransient({ response, error }: Attempt): boolean {
  return response ? response.status === 429 || response.status >= 500 : error instanceof NetworkError;
}

/** Jittered, so that clients which failed together do not return together. */
export function backOff({ retries }: Attempt): number {
  return FIRST_DELAY_MS * 2 ** retries * (0.5 + Math.random() / 2);
}

/** The wait that a 429 or a 503 asks for, in seconds or by a date. */
export function retryAfterMs(response: Response | undefined): number | undefined {
  if (response?.status !== 429 && response?.status !== 503) return undefined;
  const header = response.headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(header)) return Number(header) * 1000;
  // `Date.parse` alone would find a date in "-1".
  const date = /^[a-z]{3}/i.test(header) ? Date.parse(header) : Number.NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - Date.now());
}

export function retryPlugin(options: RetryOptions = {}): Plugin {
  const { retries: most = 1, shouldRetry = isTransient, delay = backOff, maxDelayMs = 60_000 } = options;
  checkCount("retries", most);
  checkCount("maxDelayMs", maxDelayMs);
  const spent = new WeakMap<Send, number>();

  return async (request, next, first) => {
    for (;;) {
      const outcome = await outcomeOf(next(request));
      const { response, error } = outcome;
      const attempt = { request, response, error, retries: spent.get(first) ?? 0 };
      if (attempt.retries >= most || request.signal.aborted || !(await shouldRetry(attempt)))
        return settle(outcome);
      const waitMs = retryAfterMs(response) ?? Math.min(delay(attempt), maxDelayMs);
      if (waitMs > maxDelayMs) return settle(outcome);
      spent.set(first, attempt.retries + 1);
      discard(response);
      await sleep(waitMs, request.signal);
    }
  };
}
