/** `additional_files`. Unlike a problem's zip it is never on disk, and every file keeps its place. */
import type { FileContent, Files } from "../../../sandbox/files.ts";
import { zipEntries } from "../../problems/files/zip-entries.ts";
import { INPUT_LIMITS } from "../../schemas/limits.ts";
import { fileContentOf } from "../../text/decoding.ts";

export const MAXIMUM_UNPACKED_KB = 10_240;

/** Throws an error that says what is wrong with the zip. */
export async function unzipFiles(bytes: Buffer): Promise<Files> {
  const entries = (await zipEntries(bytes, INPUT_LIMITS.files)).filter(({ name }) => !name.endsWith("/"));
  if (entries.reduce((total, { size }) => total + size, 0) > MAXIMUM_UNPACKED_KB * 1024)
    throw new Error(`it unpacks to more than ${MAXIMUM_UNPACKED_KB} KB`);
  const files = new Map<string, FileContent>();
  for (const { name, read } of entries) files.set(name, fileContentOf(await read()));
  return Object.fromEntries(files);
}
