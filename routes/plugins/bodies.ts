import type { FastifyRequest } from "fastify";
import { Refusal } from "../../src/refusal.ts";
import { decodeText } from "../../src/text-decoding.ts";
import type { App } from "../app-type.ts";

declare module "fastify" {
  interface FastifyContextConfig {
    /** A `text/plain` body is the `code` field. */
    takesBareCode?: boolean;
  }
}

export function textOf(request: FastifyRequest, bytes: Buffer): string {
  return decodeText(bytes, /;\s*charset="?([\w-]+)/i.exec(request.headers["content-type"] ?? "")?.[1]);
}

function jsonOf(request: FastifyRequest, bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  try {
    return JSON.parse(textOf(request, bytes));
  } catch (error) {
    const advice = request.routeOptions.config.takesBareCode
      ? " To send bare code, set Content-Type: text/plain."
      : "";
    throw new Refusal("invalid_request", `The body is not valid JSON: ${(error as Error).message}.${advice}`);
  }
}

/** Whatever its label, a body is read as JSON: `curl -d` calls JSON a form, and `fetch` calls it plain text. */
export function useBodyParsers(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, async (request: FastifyRequest, bytes: Buffer) =>
    request.routeOptions.config.takesBareCode && request.mediaType === "text/plain"
      ? { code: textOf(request, bytes) }
      : jsonOf(request, bytes),
  );
}
