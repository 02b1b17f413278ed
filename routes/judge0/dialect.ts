/** How Judge0 reads a request and words a failure. */
import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../../src/refusal.ts";
import type { App } from "../app-type.ts";
import { textOf } from "../plugins/bodies.ts";
import { describeFailure } from "../plugins/errors.ts";
import { callerOf } from "../privileges.ts";

export const NOT_FOUND = new Refusal("not_found", "Not Found");

export function useJudge0Dialect(scope: App): void {
  scope.addHook("onRoute", (route) => {
    route.config = { ...route.config, takesKeyInQuery: true };
    route.schema = { ...route.schema, tags: ["Judge0"] };
  });

  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", { parseAs: "buffer" }, async (request: FastifyRequest, bytes: Buffer) => {
    const text = textOf(request, bytes);
    // `curl -d` labels JSON as a form.
    if (request.mediaType === "application/x-www-form-urlencoded" && !/^\s*\{/.test(text))
      return Object.fromEntries(new URLSearchParams(text));
    try {
      return JSON.parse(text || "{}");
    } catch (error) {
      throw new Refusal("invalid_request", `the body is not valid JSON: ${(error as Error).message}`);
    }
  });

  scope.setErrorHandler((error: Error, request, reply) => {
    const { code, message } = describeFailure(error, request, reply);
    if (code === "unauthorized") reply.send();
    else reply.send({ ...(code === "not_found" && { status: 404 }), error: message });
  });
}

/** A hook for the routes that Judge0 keeps behind its `X-Auth-User`. */
export function requireAdmin(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
  if (callerOf(request).isAdmin) done();
  else reply.code(403).send();
}
