/** `phel\base64`. */
import type { Definitions } from "../natives.ts";

export const definitions: Definitions = {};
