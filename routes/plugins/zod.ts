import { Readable } from "node:stream";
import type { z } from "zod";
import { isBulky, jsonPieces } from "../../src/bulk/json-pieces.ts";
import { check } from "../../src/schemas/issues.ts";
import { wellFormedJson } from "../../src/text/well-formed-json.ts";
import type { App } from "../app-type.ts";
import { isChecked } from "./body-reading.ts";

const SUBJECTS: Record<string, string> = { body: "the body", querystring: "the query", params: "the path" };

/** Fastify's types allow only a string here, but it sends a stream just as well. */
function serialize(value: unknown): string {
  if (!isBulky(value)) return wellFormedJson(value);
  return Readable.from(jsonPieces(value), { objectMode: false }) as unknown as string;
}

export function useZod(app: App): void {
  app.setValidatorCompiler<z.ZodType>(({ schema, httpPart = "" }) => (value) => {
    if (isChecked(value)) return { value };
    try {
      return { value: check(schema, value, SUBJECTS[httpPart] ?? "the request") };
    } catch (error) {
      return { error: error as Error };
    }
  });
  // Response schemas give types and documentation. Checking our own answers would walk every result again.
  app.setSerializerCompiler(() => serialize);
  app.setReplySerializer(serialize);
}
