import { stat } from "node:fs/promises";
import { openFolder } from "./folder.ts";
import type { FileTree } from "./tree.ts";
import { isZipName, openZip } from "./zip.ts";

/** Nothing, when the path is a single file. */
export async function openTree(path: string, maximumBytes: number): Promise<FileTree | undefined> {
  const facts = await stat(path);
  if (facts.isDirectory()) return openFolder(path, maximumBytes);
  return facts.isFile() && isZipName(path) ? openZip(path, maximumBytes) : undefined;
}
