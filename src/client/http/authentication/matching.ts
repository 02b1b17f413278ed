import type { Awaitable } from "../types.ts";
import type { Authentication } from "./authentication.ts";

/**
 * A predicate; a `RegExp` or `URLPattern` for the whole URL; or a string such as
 * `https://*.example.org/api/*`, whose origin and path are matched apart.
 */
export type RequestMatcher =
  ((request: Request) => Awaitable<boolean>) | { test(url: string): boolean } | string;

/** Applies the method only to the requests that match. */
export function matchingAuth(matcher: RequestMatcher, method: Authentication): Authentication {
  const matches = predicateOf(matcher);
  return {
    authenticate: async (request) => ((await matches(request)) ? method.authenticate(request) : request),
  };
}

function predicateOf(matcher: RequestMatcher): (request: Request) => Awaitable<boolean> {
  if (typeof matcher === "function") return matcher;
  // `test` would go on from its last match if the expression is global.
  if (matcher instanceof RegExp) return ({ url }) => url.search(matcher) >= 0;
  if (typeof matcher !== "string") return ({ url }) => matcher.test(url);

  const [, origin, path = "/*"] = /^(https?:\/\/[^/]+)(\/.*)?$/i.exec(matcher) ?? [];
  if (!origin) throw new TypeError("A URL pattern must start with http:// or https:// and a host.");
  const origins = wildcards(origin.toLowerCase().replace(/^(http:.*):80$|^(https:.*):443$/, "$1$2"));
  const paths = wildcards(path);
  return (request) => {
    const url = new URL(request.url);
    return origins.test(url.origin) && paths.test(url.pathname);
  };
}

function wildcards(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`);
}
