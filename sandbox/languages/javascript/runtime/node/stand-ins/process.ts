import { lazily } from "../../../../../guest/lazily.ts";

const { currentProcess } = lazily(import("../core.ts"));

/** A stream that is piped to one of the standard two does not end it. */
export default {
  nextTick: currentProcess().nextTick,
  get stdout() {
    return currentProcess().stdout;
  },
  get stderr() {
    return currentProcess().stderr;
  },
};
