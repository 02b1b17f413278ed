import { RecordingNotFoundError } from "../errors.ts";
import type { Plugin } from "../types.ts";
import { type NamingStrategy, pathNaming } from "../vcr/naming.ts";
import type { Recorder } from "../vcr/recorders.ts";
import { responseOf } from "../vcr/recording.ts";

export const REPLAYED_HEADER = "x-vcr-replayed";

export interface ReplayOptions {
  /** Default: `pathNaming()`. */
  naming?: NamingStrategy;
  /** Sends a request that has no recording on down the chain, instead of rejecting. Default: false. */
  passOnMiss?: boolean;
}

/** Answers from recordings, with the name in `X-VCR-REPLAYED`. It goes before the record plugin. */
export function replayPlugin(recorder: Recorder, options: ReplayOptions = {}): Plugin {
  const { naming = pathNaming(), passOnMiss = false } = options;
  return async (request, next) => {
    const name = await naming(request);
    const recording = await recorder.load(name);
    if (!recording && passOnMiss) return next(request);
    if (!recording) throw new RecordingNotFoundError(request, `has no recording named ${name}`);
    const response = responseOf(request, recording);
    response.headers.set(REPLAYED_HEADER, name);
    return response;
  };
}
