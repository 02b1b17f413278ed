/** What to say of an error that nothing caught. */
import { isAllocationFailure } from "../../../guest/engine-errors.ts";
import { exceed } from "../../../guest/state.ts";
import type { Location } from "../../../run.ts";
import { NODE_VERSION } from "../unit.ts";
import { inspect } from "./format.ts";
import { framesOf, locationOf, pathOf } from "./frames.ts";
import { hintFor } from "./hints.ts";
import { isError } from "./originals.ts";

/** A longer line, such as a minified program's, would bury the message. */
const LONGEST_SHOWN_LINE = 500;

export function diagnose(thrown: unknown): {
  type: string;
  cause: string;
  hint: string | undefined;
  at: Location;
} {
  // An invalid array length is more often negative or a fraction than too large.
  if (isAllocationFailure(thrown) && !thrown.message.includes("array length")) exceed("memoryMb");
  const at = locationOf(thrown);
  if (!isError(thrown)) {
    return {
      type: "Error",
      cause: typeof thrown === "string" ? thrown : inspect(thrown),
      hint: undefined,
      at,
    };
  }
  const hint = hintFor(thrown);
  // A class that extends Error is still named "Error" unless it says otherwise.
  const type = thrown.name === "Error" ? thrown.constructor?.name || "Error" : thrown.name;
  return { type, cause: hint ? thrown.message.replace(/\.?$/, ".") : thrown.message, hint, at };
}

/** What Node writes to stderr. */
export function printed(thrown: unknown): string {
  const [frame] = framesOf(thrown);
  const excerpt =
    frame && frame.text.length <= LONGEST_SHOWN_LINE
      ? `${pathOf(frame)}:${frame.line}\n${frame.text}\n${frame.text.slice(0, frame.column - 1).replace(/[^\t]/g, " ")}^\n\n`
      : "";
  const isBare =
    isError(thrown) && Object.keys(thrown).length === 0 && !("cause" in thrown) && !("errors" in thrown);
  const text =
    typeof thrown === "string"
      ? thrown
      : isBare && thrown.constructor.name === thrown.name
        ? thrown.stack
        : inspect(thrown);
  return `${excerpt}${text}\n\nNode.js v${NODE_VERSION}\n`;
}

/** Stands for a rejection whose reason is not an error. */
export function rejectionError(reason: unknown): Error {
  const shown = typeof reason === "string" ? reason : inspect(reason);
  const error = new Error(`A promise was rejected with the reason "${shown}", and nothing caught it.`);
  return Object.assign(error, { name: "UnhandledPromiseRejection", code: "ERR_UNHANDLED_REJECTION" });
}
