import { createHash } from "node:crypto";
import { contextOf } from "../context.ts";
import { withoutParameters } from "../query.ts";
import { type Content, contentOf } from "../request.ts";
import type { Awaitable } from "../types.ts";

export type NamingStrategy = (request: Request) => Awaitable<string>;

export interface PathNamingOptions {
  /** Headers that tell requests apart. Default: none. */
  hashHeaders?: readonly string[];
  /** Methods whose body tells requests apart. Default: PUT, POST and PATCH. */
  hashBodyMethods?: readonly string[];
}

const LONGEST_READABLE_PART = 150;
/** Paths that no other path is spelled like in a name, even where file names ignore case. */
const PLAIN_PATH = /^\/$|^(\/[a-z\d.-]+)+$/;

/**
 * GET `https://example.org/my-path` is `example.org_GET_my-path`, followed by hashes of what else counts.
 * The port and credentials do not count, so a recording plays on any port and with any key.
 */
export function pathNaming(options: PathNamingOptions = {}): NamingStrategy {
  const headerNames = (options.hashHeaders ?? []).map((name) => name.toLowerCase()).sort();
  const bodyMethods = (options.hashBodyMethods ?? ["PUT", "POST", "PATCH"]).map((name) => name.toUpperCase());

  return async (request) => {
    const secrets = contextOf(request).secrets.learnFrom(request);
    const url = withoutParameters(request.url, (name) => secrets.isAddedParameter(name));
    const path = secrets.redactText(url.pathname);
    const readable = [url.hostname, request.method, ...path.split("/").filter(Boolean)]
      .join("_")
      .replace(/[^\w.-]/g, "-");
    const isExact = PLAIN_PATH.test(path) && readable.length <= LONGEST_READABLE_PART;
    const headers = headerNames.filter((name) => request.headers.has(name));
    const body = bodyMethods.includes(request.method.toUpperCase()) ? await contentOf(request) : null;
    return [
      readable.slice(0, LONGEST_READABLE_PART),
      hashed("P", isExact ? null : `${url.hostname} ${request.method} ${path}`),
      hashed("Q", url.search),
      hashed("H", headers.map((name) => `${name}: ${request.headers.get(name)}`).join("\n")),
      hashed("B", body),
    ].join("");
  };
}

function hashed(mark: string, content: Content | null): string {
  return content?.length ? `_${mark}${createHash("sha256").update(content).digest("hex").slice(0, 12)}` : "";
}
