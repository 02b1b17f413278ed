import { withBody } from "../response.ts";
import type { Plugin } from "../types.ts";
import { type NamingStrategy, pathNaming } from "../vcr/naming.ts";
import type { Recorder } from "../vcr/recorders.ts";
import { recordingOf } from "../vcr/recording.ts";
import { REPLAYED_HEADER } from "./replay.ts";

export interface RecordOptions {
  /** Default: `pathNaming()`. */
  naming?: NamingStrategy;
}

/** Saves each response, without its secrets. The caller gets it whole, with its name in `X-VCR-RECORD`. */
export function recordPlugin(recorder: Recorder, { naming = pathNaming() }: RecordOptions = {}): Plugin {
  return async (request, next) => {
    const name = await naming(request);
    const answer = await next(request);
    if (answer.headers.has(REPLAYED_HEADER)) return answer;
    const bytes = answer.body && new Uint8Array(await answer.arrayBuffer());
    await recorder.save(name, await recordingOf(request, withBody(answer, bytes)));
    const response = withBody(answer, bytes);
    response.headers.set("x-vcr-record", name);
    return response;
  };
}
