import { NetworkError } from "./http/errors.ts";
import { type Attempt, retryPlugin } from "./http/plugins/retry.ts";
import { withBody } from "./http/response.ts";
import type { Plugin } from "./http/types.ts";

/** Running and grading store nothing, so a second time does no harm. */
const STORES_NOTHING = /\/(run|grade)$/;

function isRepeatable({ method, url, headers }: Request): boolean {
  return method !== "POST" || headers.has("idempotency-key") || STORES_NOTHING.test(new URL(url).pathname);
}

function isSafeToRetry({ request, response, error }: Attempt): boolean {
  // With these two the service says that it has not started on the request.
  if (response) return response.status === 429 || response.status === 503;
  // Work that outlasted the transport's patience once would do so again.
  if (!(error instanceof NetworkError) || error.code === "UND_ERR_HEADERS_TIMEOUT") return false;
  return error.code === "ECONNREFUSED" || isRepeatable(request);
}

/** So that an answer which breaks off halfway fails while it can still be retried. */
const readWhole: Plugin = async (request, next) => {
  const response = await next(request);
  return response.body ? withBody(response, new Uint8Array(await response.arrayBuffer())) : response;
};

export function retryingPlugins(retries: number): Plugin[] {
  return [retryPlugin({ retries, shouldRetry: isSafeToRetry }), readWhole];
}
