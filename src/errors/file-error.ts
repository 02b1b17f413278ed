import { getSystemErrorMessage } from "node:util";

/** A failed file operation as a person would put it. Nothing for any other error. */
export function describeFileError(error: unknown): string | undefined {
  const { errno, path } = error as NodeJS.ErrnoException;
  return errno !== undefined && path !== undefined ? `${path}: ${getSystemErrorMessage(errno)}` : undefined;
}
