import { lazily } from "../../../../../guest/lazily.ts";

export const { Buffer } = lazily(import("../buffer.ts"));
