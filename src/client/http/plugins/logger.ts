import { contextOf } from "../context.ts";
import { outcomeOf, settle } from "../outcome.ts";
import type { Plugin } from "../types.ts";

/** The part of a pino logger that is used. */
export interface Logger {
  info(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export interface LoggerOptions {
  /** Adds the headers of both messages. Bodies are never logged. Default: false. */
  headers?: boolean;
}

/** Writes one line for each request, when it ends, with its secrets redacted. */
export function loggerPlugin(logger: Logger, { headers = false }: LoggerOptions = {}): Plugin {
  return async (request, next) => {
    const startedAt = performance.now();
    const outcome = await outcomeOf(next(request));
    const { response, error } = outcome;
    const secrets = contextOf(request).secrets.learnFrom(request);
    const fields = {
      method: request.method,
      url: secrets.redactUrl(request.url),
      status: response?.status,
      durationMs: Math.round((performance.now() - startedAt) * 10) / 10,
      ...(headers && {
        requestHeaders: secrets.redactHeaders(request.headers),
        responseHeaders: response && secrets.redactHeaders(response.headers),
      }),
    };
    if (outcome.failed)
      logger.error({ ...fields, error: secrets.redactUrl(String(error)) }, "HTTP request failed");
    else logger.info(fields, "HTTP request answered");
    return settle(outcome);
  };
}
