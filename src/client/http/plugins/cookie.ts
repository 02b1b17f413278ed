import { contextOf } from "../context.ts";
import { outcomeOf, settle } from "../outcome.ts";
import { derive } from "../request.ts";
import type { Plugin, Send } from "../types.ts";

/** The part of tough-cookie's `CookieJar` that is used. */
export interface CookieStore {
  getCookieString(url: string): Promise<string>;
  setCookie(cookie: string, url: string, options: { ignoreError: boolean }): Promise<unknown>;
}

/** Stores and sends cookies. Without a jar it keeps one of its own, in memory. */
export function cookiePlugin(jar?: CookieStore): Plugin {
  const opening = jar ?? import("tough-cookie").then(({ CookieJar }) => new CookieJar());
  const latest = new WeakMap<Send, Request>();

  return async (request, next, first) => {
    const store = await opening;
    const keep = async (url: string, headers: string[] = []): Promise<void> => {
      for (const header of headers) await store.setCookie(header, url, { ignoreError: true });
    };
    const { redirectCookies } = contextOf(request);
    if (redirectCookies) await keep(redirectCookies.url, redirectCookies.headers);

    latest.set(first, request);
    const outcome = await outcomeOf(next(withCookies(request, await store.getCookieString(request.url))));
    // After a restart the response answers another URL, and has been stored under that one.
    if (latest.get(first) === request) await keep(request.url, outcome.response?.headers.getSetCookie());
    return settle(outcome);
  };
}

function withCookies(request: Request, stored: string): Request {
  const context = contextOf(request);
  const present = request.headers.get("cookie");
  // On a restart, the header still holds what the jar gave for the URL before.
  const given = present === context.cookies?.sent ? context.cookies.own : present;
  const own = context.hasLeftOrigin ? null : given;
  const sent = [own, stored].filter(Boolean).join("; ");
  if (!sent && present === null) return request;
  const headers = new Headers(request.headers);
  if (sent) headers.set("cookie", sent);
  else headers.delete("cookie");
  return derive(request, { headers }, { ...context, cookies: { own, sent } });
}
