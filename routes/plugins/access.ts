/** Every request is identified, counted, and only then refused, all before its body is read. */
import type { FastifyRequest } from "fastify";
import { isAnonymous } from "../../src/access/caller.ts";
import { credentialsIn } from "../../src/access/credentials.ts";
import { type Admission, openGate } from "../../src/access/gate.ts";
import { Refusal } from "../../src/refusal.ts";
import type { Service } from "../../src/service.ts";
import type { App } from "../app-type.ts";
import { callerOf, refusalAtEntry } from "../privileges.ts";
import { useRateLimit } from "./rate-limit.ts";
import { admitKeyless, useCors } from "./sites.ts";

/** Matched against routes as they are declared, never against what a client sends. */
const OPEN_ROUTE = /^\/(?:|health|ready|openapi\.json|docs(?:\/.*)?|playground\/.*)$/;

export function isOpenRoute(url: string): boolean {
  return OPEN_ROUTE.test(url);
}

export async function useAccess(app: App, service: Service): Promise<void> {
  const { access, host } = service.config;
  const gate = await openGate(access, host, service.log);

  // First, since a browser sends no key with its preflight, and may read a refusal only with these headers.
  await useCors(app, access.corsOrigins);

  app.decorateRequest("admission");
  app.addHook("onRoute", (route) => {
    route.config = { ...route.config, isOpen: isOpenRoute(route.url) };
    if (route.url === "/jobs" && route.method !== "POST")
      route.onRequest = [refuseStrangers, route.onRequest ?? []].flat();
  });

  app.addHook("onRequest", (request, _reply, done) => {
    function record(admission: Admission): void {
      const { keyless } = gate;
      request.admission =
        admission === keyless ? admitKeyless(request, keyless, access.corsOrigins) : admission;
      done();
    }
    const query = request.routeOptions.config.takesKeyInQuery ? request.query : undefined;
    const admission = gate.admit(
      credentialsIn(request.headers, query as Record<string, unknown> | undefined),
    );
    if (admission instanceof Promise) admission.then(record, done);
    else record(admission);
  });

  await useRateLimit(app, service);

  app.addHook("onRequest", (request, reply, done) => {
    const refusal = refusalAtEntry(request);
    // Basic is not offered: a browser would keep the key, and send it along for other sites' pages.
    if (refusal?.code === "unauthorized") reply.header("www-authenticate", 'Bearer realm="Phasebox"');
    done(refusal);
  });
}

/** Strangers who share one identity must not learn the ids of each other's jobs. */
async function refuseStrangers(request: FastifyRequest): Promise<void> {
  const caller = callerOf(request);
  if (isAnonymous(caller) && !caller.isAdmin)
    throw new Refusal("forbidden", "Without a key, a job can be read by its id, but jobs cannot be listed.");
}
