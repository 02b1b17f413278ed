/** Counts requests by key, else by address. With Redis, all processes keep one count. */
import rateLimit, { normalizeIP, type RateLimitPluginOptions } from "@fastify/rate-limit";
import type { FastifyRequest } from "fastify";
import { isAnonymous } from "../../src/access/caller.ts";
import { Refusal } from "../../src/errors/refusal.ts";
import type { Service } from "../../src/service/service.ts";
import type { App } from "../app-type.ts";
import { refusalAtEntry } from "../privileges.ts";

const WINDOW_MS = 60_000;
const CLIENTS_REMEMBERED = 100_000;
/** How long a request waits for Redis, and how long a Redis that was too slow is then done without. */
const PATIENCE_MS = 1_000;
const REST_MS = 5_000;

type Count = Extract<Awaited<ReturnType<ReturnType<App["createRateLimit"]>>>, { isAllowed: false }>;
type Counter = (request: FastifyRequest) => Promise<Count>;

export async function useRateLimit(app: App, { config, redis }: Service): Promise<void> {
  const max = config.rateLimit;
  if (max === 0) return;
  const local = await counter(app, { max, cache: CLIENTS_REMEMBERED });
  const count = redis
    ? withFallback(await counter(app, { max, redis, nameSpace: "phasebox:rate:" }), local)
    : local;

  app.addHook("onRequest", async (request, reply) => {
    if (request.routeOptions.config.rateLimit === false && !refusalAtEntry(request)) return;
    const { remaining, ttlInSeconds: seconds, isExceeded } = await count(request);
    reply.headers({
      "x-ratelimit-limit": max,
      "x-ratelimit-remaining": remaining,
      "x-ratelimit-reset": seconds,
    });
    if (!isExceeded) return;
    reply.header("retry-after", Math.max(1, seconds));
    throw new Refusal(
      "rate_limited",
      `That is more than ${max} requests a minute. Try again in ${seconds} s.`,
    );
  });
}

/** Refusals are counted apart, so that one student's wrong keys cost nothing to a class at the same address. */
function clientOf(request: FastifyRequest): string {
  const { admission } = request;
  if (!(admission instanceof Refusal || isAnonymous(admission))) return admission.id;
  // A socket that has closed has no address.
  return `${refusalAtEntry(request) ? "refused" : "address"}:${normalizeIP(request.ip ?? "")}`;
}

/** The plugin's own hook would run too late to see a wrong key. Each scope can hold one store. */
async function counter(app: App, options: RateLimitPluginOptions): Promise<Counter> {
  const { promise, resolve } = Promise.withResolvers<Counter>();
  await app.register(async (scope) => {
    await scope.register(rateLimit, {
      ...options,
      global: false,
      timeWindow: WINDOW_MS,
      keyGenerator: clientOf,
    });
    resolve(scope.createRateLimit() as Counter);
  });
  return promise;
}

/** While Redis is down or silent, each process counts for itself. */
function withFallback(shared: Counter, local: Counter): Counter {
  let restsUntil = 0;
  return async (request) => {
    if (performance.now() < restsUntil) return local(request);
    const { promise: answer, resolve } = Promise.withResolvers<Count | undefined>();
    const timer = setTimeout(() => {
      restsUntil = performance.now() + REST_MS;
      resolve(undefined);
    }, PATIENCE_MS);
    shared(request).then(resolve, () => resolve(undefined));
    const count = await answer;
    clearTimeout(timer);
    return count ?? local(request);
  };
}
