import { DEFAULT_MAX_BYTES, decode } from "../decoding.ts";
import { edited } from "../editing.ts";
import { errorForStatus, HttpError } from "../errors.ts";
import { checkCount } from "../options.ts";
import type { Plugin } from "../types.ts";

export interface DecoderOptions {
  /** Reading a body that decodes to more than this fails with a `DecodingError`. Default: 256 MiB. */
  maxBytes?: number;
}

/** Asks for gzip, deflate and brotli, and decodes them. */
export function decoderPlugin({ maxBytes = DEFAULT_MAX_BYTES }: DecoderOptions = {}): Plugin {
  checkCount("maxBytes", maxBytes);
  return async (request, next) => {
    const asking = request.headers.has("accept-encoding")
      ? request
      : edited(request, ({ headers }) => headers.set("accept-encoding", "gzip, deflate, br"));
    try {
      return decode(request, await next(asking), maxBytes);
    } catch (error) {
      if (!(error instanceof HttpError) || error.status < 400) throw error;
      const response = decode(request, error.response, maxBytes);
      throw response === error.response ? error : errorForStatus(error.request, response);
    }
  };
}
