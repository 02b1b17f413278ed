/** Finds what a request offers as proof of who sent it. */
import type { IncomingHttpHeaders } from "node:http";

/** Judge0's names. Its clients also send them as query parameters. */
const KEY_NAMES = ["X-Auth-Token", "X-Auth-User"];
const KEY_HEADERS = KEY_NAMES.map((name) => name.toLowerCase());

export function credentialsIn(headers: IncomingHttpHeaders, query?: Record<string, unknown>): string[] {
  return [
    ...(headers.authorization ? fromAuthorization(headers.authorization) : []),
    ...KEY_HEADERS.map((name) => headers[name]),
    ...(query ? KEY_NAMES.map((name) => query[name]) : []),
  ].filter((value): value is string => typeof value === "string" && value !== "");
}

function fromAuthorization(header: string): string[] {
  const [, scheme, value = ""] = /^(bearer|basic)(?:\s+(.*))?$/i.exec(header) ?? [];
  // Piston's clients send a bare key.
  if (!scheme) return [header];
  if (scheme.toLowerCase() === "bearer") return [value];
  const [user = "", ...password] = Buffer.from(value, "base64").toString().split(":");
  return [password.join(":"), user];
}
