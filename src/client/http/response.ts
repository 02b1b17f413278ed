const BODILESS_STATUSES = [204, 205, 304];

export function canHaveBody(request: Request, status: number): boolean {
  return request.method !== "HEAD" && !BODILESS_STATUSES.includes(status);
}

/** The constructor has no way to say where a response came from. */
export function withUrl(response: Response, url: string): Response {
  return Object.defineProperty(response, "url", { value: url, configurable: true });
}

/** The same answer with another body, and with headers that can be changed. */
export function withBody(response: Response, body: ReadableStream | Uint8Array | null): Response {
  const { status, statusText, headers, url } = response;
  return withUrl(new Response(body, { status, statusText, headers }), url);
}

/** Frees the connection of a response that nobody will read. */
export function discard(response: Response | undefined): void {
  response?.body?.cancel().catch(() => {});
}

/** A body that pulls from `chunks`. `explain` gives the error for a failure on the way. */
export function bodyFrom(
  chunks: AsyncIterable<Uint8Array>,
  explain: (error: unknown) => unknown,
  cancel: () => unknown,
): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next().catch((error) => Promise.reject(explain(error)));
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void cancel(),
  });
}
