/** Where errors come from. V8 gives offsets in generated code; a program sees only its own source. */
import { NOWHERE } from "../../../ending.ts";
import { lazily } from "../../../guest/lazily.ts";
import type { Location } from "../../../run.ts";
import type { Unit } from "../unit.ts";
import { OriginalError } from "./originals.ts";

/** Node shows ten. The rest make up for the runtime's own frames, which are left out. */
const CAPTURED_FRAMES = 30;

const frames = () => lazily(import("./frames.ts"));

/** By name. */
export const units: Record<string, Unit | undefined> = Object.create(null);

type File = Pick<Unit, "name" | "source">;

/** The latest throw of something whose stack, if it has one, does not tell the place. */
export const lastThrow = {
  value: undefined as unknown,
  file: undefined as File | undefined,
  offset: 0,
  overrules: false,
};

/** `offset` is in the unit's own source. */
export function noteThrow(value: unknown, unitName: string, offset: number): unknown {
  // Passing an error on does not change where it came from.
  if (value === lastThrow.value && lastThrow.overrules) return value;
  lastThrow.value = value;
  lastThrow.file = units[unitName];
  lastThrow.offset = offset;
  lastThrow.overrules = false;
  return value;
}

/** Puts an error down to a place where no code is running, such as an `import`. */
export function blame(error: Error, file: File, offset: number): Error {
  Object.assign(lastThrow, { value: error, file, offset, overrules: true });
  return error;
}

export function trackStacks(): void {
  Error.stackTraceLimit = CAPTURED_FRAMES;
  Error.prepareStackTrace = (error, sites) => frames().stackText(error, sites);
}

export function originalOfRejection(copy: unknown): unknown {
  return typeof copy === "object" && copy !== null ? frames().originalOf(copy as Error) : copy;
}

let isLocating = false;

/** Never throws, even if the stack is full or the program has a `prepareStackTrace` that runs out of steps. */
export function locate(): Location {
  if (isLocating) return NOWHERE;
  isLocating = true;
  try {
    return frames().locationOf(new OriginalError());
  } catch {
    return NOWHERE;
  } finally {
    isLocating = false;
  }
}
