import { errorForStatus } from "../errors.ts";
import type { Plugin } from "../types.ts";

export interface ErrorOptions {
  /** Lets 4xx through as responses. Default: false. */
  onlyServerErrors?: boolean;
}

/** Turns 4xx into a `ClientError` and 5xx into a `ServerError`. */
export function errorPlugin({ onlyServerErrors = false }: ErrorOptions = {}): Plugin {
  const lowest = onlyServerErrors ? 500 : 400;
  return async (request, next) => {
    const response = await next(request);
    if (response.status >= lowest) throw errorForStatus(request, response);
    return response;
  };
}
