import { lazily } from "../../../../../guest/lazily.ts";

export const { StringDecoder } = lazily(import("../string-decoder.ts"));
