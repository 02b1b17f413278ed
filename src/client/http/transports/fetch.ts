import { codingsOf, markDecoded } from "../decoding.ts";
import { contentOf } from "../request.ts";
import { bodyFrom, withBody } from "../response.ts";
import type { Transport } from "../types.ts";
import { failureOf } from "./failure.ts";

/** Sends through `fetch`, held to what a transport does: it follows no redirect and asks for no compression. */
export function fetchTransport(fetch: typeof globalThis.fetch = globalThis.fetch): Transport {
  return {
    async send(request) {
      const { url, method, signal } = request;
      const headers = new Headers(request.headers);
      if (!headers.has("accept-encoding")) headers.set("accept-encoding", "identity");
      const body = await contentOf(request);
      // fetch wraps the failure that has the code in a bare "fetch failed".
      const explain = (error: unknown) => failureOf(request, (error as Error).cause ?? error);
      try {
        const answer = await fetch(url, { method, headers, body, signal, redirect: "manual" });
        if (!answer.body) return withBody(answer, null);
        const chunks = answer.body.values();
        const response = withBody(
          answer,
          bodyFrom(chunks, explain, () => chunks.return?.().catch(() => {})),
        );
        // fetch has decoded the body, but leaves the headers that say otherwise.
        return codingsOf(response) ? markDecoded(response) : response;
      } catch (error) {
        throw explain(error);
      }
    },
  };
}
