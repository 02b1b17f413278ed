/** `phel\http`. */
import type { Definitions } from "../natives.ts";

export const definitions: Definitions = {};
