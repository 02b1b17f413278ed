import type { Unit } from "../unit.ts";

/** Every unit that has run, by the file name that its stack frames carry. */
export const units = new Map<string, Unit>();
