import type { FastifyRequest } from "fastify";
import { Refusal } from "../../src/refusal.ts";
import { decodeText } from "../../src/text-decoding.ts";
import type { App } from "../app-type.ts";

export function textOf(request: FastifyRequest, bytes: Buffer): string {
  return decodeText(bytes, /;\s*charset="?([\w-]+)/i.exec(request.headers["content-type"] ?? "")?.[1]);
}

function jsonOf(request: FastifyRequest, bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  try {
    return JSON.parse(textOf(request, bytes));
  } catch (error) {
    const advice = request.url.startsWith("/run") ? " To send bare code, set Content-Type: text/plain." : "";
    throw new Refusal("invalid_request", `The body is not valid JSON: ${(error as Error).message}.${advice}`);
  }
}

/** Anything but plain text is read as JSON, since `curl -d` labels JSON as a form. */
export function useBodyParsers(app: App): void {
  app.removeAllContentTypeParsers();
  const asBuffer = { parseAs: "buffer" } as const;
  app.addContentTypeParser("text/plain", asBuffer, async (request: FastifyRequest, bytes: Buffer) =>
    textOf(request, bytes),
  );
  app.addContentTypeParser("*", asBuffer, async (request: FastifyRequest, bytes: Buffer) =>
    jsonOf(request, bytes),
  );
}
