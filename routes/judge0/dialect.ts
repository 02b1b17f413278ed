/** How Judge0 reads a request and words a failure. */
import type { FastifyRequest } from "fastify";
import { Refusal } from "../../src/errors/refusal.ts";
import { decodeText } from "../../src/text/decoding.ts";
import type { App } from "../app-type.ts";
import { textOf } from "../plugins/bodies.ts";
import { readFlatJson } from "../plugins/body-reading.ts";
import { describeFailure } from "../plugins/errors.ts";
import { refusalByRule } from "../privileges.ts";

type Fields = Record<string, unknown>;

export const NOT_FOUND = new Refusal("not_found", "Not Found");

export function useJudge0Dialect(scope: App): void {
  scope.addHook("onRoute", (route) => {
    route.config = { ...route.config, takesKeyInQuery: true };
    route.schema = { ...route.schema, tags: ["Judge0"] };
  });

  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", { parseAs: "buffer" }, (request: FastifyRequest, bytes: Buffer) =>
    fieldsOf(request, bytes).catch((error: Error) => {
      throw new Refusal("invalid_request", `the body is neither JSON nor a form: ${error.message}`);
    }),
  );

  // To Judge0, the query and the body are one set of parameters.
  scope.addHook("preValidation", (request, _reply, done) => {
    const [query, body] = [request.query, request.body ?? {}] as [Fields, Fields];
    for (const name of ["base64_encoded", "wait", "fields"])
      if (typeof body[name] === "string") query[name] ??= body[name];
    done();
  });

  scope.setErrorHandler((error: Error, request, reply) => {
    const { code, message } = describeFailure(error, request, reply);
    if (code === "unauthorized" || refusalByRule(request)) reply.send();
    else reply.send({ ...(code === "not_found" && { status: 404 }), error: message });
  });
}

async function fieldsOf(request: FastifyRequest, bytes: Buffer): Promise<unknown> {
  if (request.mediaType === "multipart/form-data") {
    const headers = { "content-type": request.headers["content-type"] as string };
    const parts = await Array.fromAsync(
      await new Response(bytes, { headers }).formData(),
      async ([name, part]) => [
        name,
        typeof part === "string" ? part : decodeText(Buffer.from(await part.arrayBuffer())),
      ],
    );
    return Object.fromEntries(parts);
  }
  const text = textOf(request, bytes);
  // `curl -d` labels JSON as a form.
  const isForm = request.mediaType === "application/x-www-form-urlencoded" && !/^\s*\{/.test(text);
  return isForm ? Object.fromEntries(new URLSearchParams(text)) : readFlatJson(text || "{}");
}
