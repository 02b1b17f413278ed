import { describeFileError } from "../src/errors/file-error.ts";

/** The command could not do its job. A program that fails gives 1, or its own exit code. */
export const USAGE_EXIT_CODE = 2;

/** Errors of these kinds are bugs, where the stack is what someone will need. */
const BUGS = [TypeError, ReferenceError, RangeError];

export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const fileError = describeFileError(error);
  if (fileError) return fileError;
  return BUGS.some((kind) => error instanceof kind) ? (error.stack ?? error.message) : error.message;
}

export function reportFailure(error: unknown): never {
  process.stderr.write(`phasebox: ${describeFailure(error)}\n`);
  process.exit(USAGE_EXIT_CODE);
}
