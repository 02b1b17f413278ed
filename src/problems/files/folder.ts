import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { isAbsolute, join, relative, sep } from "node:path";
import { type FileTree, invalid, isLitter, MAXIMUM_FILES, tooLarge } from "./tree.ts";

/** Reads a plain file of at most `maximumBytes`. A pipe or a device might never end. */
export async function readBounded(path: string, maximumBytes: number): Promise<Buffer> {
  const facts = await stat(path);
  if (!facts.isFile()) throw invalid(`${path} is not a plain file`);
  if (facts.size > maximumBytes) throw tooLarge(path, maximumBytes);
  return readFile(path);
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep, 1)[0] !== ".." && !isAbsolute(way);
}

/**
 * Links are followed as long as they stay in the folder: one that leaves it could be a student's way to the
 * model solution. `maximumBytes` is for all that is read.
 */
export async function openFolder(folder: string, maximumBytes: number): Promise<FileTree> {
  const root = await realpath(folder);
  const paths: string[] = [];
  let seen = 0;
  const outside = (path: string) => invalid(`${join(folder, path)} is a link that leads out of ${folder}`);

  async function walk(prefix: string, ancestors: string[]): Promise<void> {
    const real = await realpath(join(root, prefix));
    if (!isInside(root, real)) throw outside(prefix);
    if (ancestors.includes(real)) return;
    for (const entry of await readdir(real, { withFileTypes: true })) {
      if (isLitter(entry.name)) continue;
      if (++seen > MAXIMUM_FILES) throw invalid(`${folder} has more than ${MAXIMUM_FILES} files`);
      // A broken link is listed, and fails only if it is read.
      const target = entry.isSymbolicLink() ? await stat(join(real, entry.name)).catch(() => entry) : entry;
      if (target.isDirectory()) await walk(`${prefix}${entry.name}/`, [...ancestors, real]);
      else paths.push(prefix + entry.name);
    }
  }
  await walk("", []);

  let total = 0;
  return {
    paths: paths.sort(),
    async read(path) {
      if (!isInside(root, await realpath(join(folder, path)))) throw outside(path);
      const bytes = await readBounded(join(folder, path), maximumBytes);
      total += bytes.length;
      if (total > maximumBytes) throw tooLarge(folder, maximumBytes);
      return bytes;
    },
  };
}
