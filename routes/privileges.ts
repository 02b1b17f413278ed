/** What routes ask about the sender of a request. `plugins/access.ts` has already found it out. */
import type { FastifyRequest } from "fastify";
import type { Caller } from "../src/access/caller.ts";
import type { Admission } from "../src/access/gate.ts";
import { Refusal } from "../src/refusal.ts";

declare module "fastify" {
  interface FastifyRequest {
    admission: Admission;
  }
  interface FastifyContextConfig {
    /** Needs no key. Every other route does. */
    isOpen?: boolean;
    takesKeyInQuery?: boolean;
  }
}

/** Why the request will go no further, if it will not. What keeps other sites out holds on open routes too. */
export function refusalAtEntry(request: FastifyRequest): Refusal | undefined {
  const { admission } = request;
  if (!(admission instanceof Refusal)) return undefined;
  return admission.code === "forbidden" || !request.routeOptions.config.isOpen ? admission : undefined;
}

/** Throws on an open route, if the request came without a good key. */
export function callerOf({ admission }: FastifyRequest): Caller {
  if (admission instanceof Refusal) throw admission;
  return admission;
}

/** Whether a request may write problems, and see their hidden tests and checker code. */
export function managesProblems(request: FastifyRequest): boolean {
  return callerOf(request).isAdmin;
}
