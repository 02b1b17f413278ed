import { HttpError } from "./errors.ts";

/** How a request ended. An `HttpError` has both parts, so a plugin works on either side of the error plugin. */
export type Outcome =
  | { failed: false; response: Response; error?: undefined }
  | { failed: true; response: Response | undefined; error: unknown };

export function outcomeOf(sending: Promise<Response>): Promise<Outcome> {
  return sending.then(
    (response) => ({ failed: false, response }),
    (error) => ({ failed: true, response: error instanceof HttpError ? error.response : undefined, error }),
  );
}

export function settle(outcome: Outcome): Response {
  if (outcome.failed) throw outcome.error;
  return outcome.response;
}
