import { lazily } from "../../../../../guest/lazily.ts";

export const { EventEmitter } = lazily(import("../core.ts"));
