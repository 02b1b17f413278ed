/** How Piston reads a body and words a failure. */
import type { FastifyRequest } from "fastify";
import { Refusal } from "../../src/errors/refusal.ts";
import type { App } from "../app-type.ts";
import { textOf } from "../plugins/bodies.ts";
import { readFlatJson } from "../plugins/body-reading.ts";
import { describeFailure } from "../plugins/errors.ts";

class UnreadableBodyError extends Error {}

export function usePistonDialect(scope: App): void {
  // Whatever the type says: piston-client labels its JSON as plain text.
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", { parseAs: "buffer" }, async (request: FastifyRequest, bytes: Buffer) => {
    try {
      return await readFlatJson(textOf(request, bytes) || "{}");
    } catch (error) {
      throw new UnreadableBodyError(`The body is not valid JSON: ${(error as Error).message}`);
    }
  });

  scope.setErrorHandler((error: Error, request, reply) => {
    if (!(error instanceof UnreadableBodyError))
      return { message: describeFailure(error, request, reply).message };
    if (request.mediaType !== "application/json")
      return reply.code(415).send({ message: "requests must be of type application/json" });
    // Piston's clients find this fault under `stack`.
    return reply.code(400).send({ message: error.message, stack: error.message });
  });

  scope.setNotFoundHandler(() => {
    throw new Refusal("not_found", "Not Found");
  });
}
