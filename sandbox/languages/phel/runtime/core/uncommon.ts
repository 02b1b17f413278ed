/** The topics that fewer programs need, loaded together. */
import type { Definitions } from "../natives.ts";
import { definitions as conversions } from "./conversions.ts";
import { definitions as files } from "./files.ts";
import { definitions as groups } from "./groups.ts";
import { definitions as mathematics } from "./mathematics.ts";
import { definitions as reflection } from "./reflection.ts";
import { definitions as scoping } from "./scoping.ts";
import { definitions as sets } from "./sets.ts";
import { definitions as types } from "./types.ts";

export const topics: Definitions[] = [
  groups,
  mathematics,
  sets,
  types,
  reflection,
  scoping,
  conversions,
  files,
];
