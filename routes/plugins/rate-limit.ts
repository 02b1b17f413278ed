import rateLimit from "@fastify/rate-limit";
import { Refusal } from "../../src/refusal.ts";
import type { Service } from "../../src/service.ts";
import type { App } from "../app-type.ts";

export async function useRateLimit(app: App, { config }: Service): Promise<void> {
  if (config.rateLimit === 0) return;
  await app.register(rateLimit, {
    max: config.rateLimit,
    timeWindow: 60_000,
    errorResponseBuilder: (_request, { max, after }) =>
      new Refusal("rate_limited", `That is more than ${max} requests a minute. Try again in ${after}.`),
  });
}
