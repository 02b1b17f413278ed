import { NetworkError } from "../errors.ts";

/** What a transport rejects with: the reason of an abort as it is, and anything else as a `NetworkError`. */
export function failureOf(request: Request, error: unknown): unknown {
  return request.signal.aborted ? request.signal.reason : new NetworkError(request, error);
}
