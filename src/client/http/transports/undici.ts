import { createRequire } from "node:module";
import type { Dispatcher } from "undici";
import { contentOf } from "../request.ts";
import { bodyFrom, canHaveBody, withUrl } from "../response.ts";
import type { Transport } from "../types.ts";
import { failureOf } from "./failure.ts";

export interface UndiciOptions {
  /** An undici `Agent`, `ProxyAgent` or `Pool`, for proxies, TLS and timeouts. Default: undici's global one. */
  dispatcher?: { dispatch(options: never, handler: never): boolean };
}

let undici: typeof import("undici") | undefined;

export function isUndiciInstalled(): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve("undici"));
  } catch {
    return false;
  }
}

export function undiciTransport({ dispatcher }: UndiciOptions = {}): Transport {
  return {
    async send(request) {
      undici ??= await import("undici");
      const body = await contentOf(request);
      try {
        const answer = await undici.request(request.url, {
          ...(dispatcher && { dispatcher: dispatcher as Dispatcher }),
          method: request.method,
          headers: [...request.headers].flat(),
          body,
          signal: request.signal,
        });
        return withUrl(responseFrom(request, answer), request.url);
      } catch (error) {
        throw failureOf(request, error);
      }
    },
  };
}

function responseFrom(request: Request, answer: Dispatcher.ResponseData): Response {
  const { statusCode: status, statusText, body } = answer;
  const drop = () => body.on("error", () => {}).destroy();
  try {
    const stream = canHaveBody(request, status)
      ? bodyFrom(body, (error) => failureOf(request, error), drop)
      : null;
    // The reason phrase may hold any bytes, and `Response` refuses some.
    const response = new Response(stream, { status, statusText: statusText.replace(/[^ -~]/g, "") });
    for (const [name, values = []] of Object.entries(answer.headers)) {
      for (const value of typeof values === "string" ? [values] : values)
        response.headers.append(name, value);
    }
    if (!stream) void body.dump();
    return response;
  } catch (error) {
    drop();
    throw error;
  }
}
