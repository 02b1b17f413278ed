/** A student's files as they were on the student's own machine: out of their zips, and under their own names. */
import { posix } from "node:path";
import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { Refusal } from "../../errors/refusal.ts";
import { stemOf } from "../files/names.ts";
import { assemble, boundsOf, type FileTree, type Origin, tooLarge, unwrapped } from "../files/tree.ts";
import { isZipName, unzip } from "../files/zip.ts";
import { canBeProgram, roleOf, withoutAddedExtension, withoutCopyMark, withoutUploadMark } from "./roles.ts";

/** For the zips in one submission, as they are packed. */
const PACKED_BYTES = 512 * MEBIBYTE;
const DEEPEST_ZIP = 2;

/** A zip beside a program is opened as a folder, so that its files are seen but come second. */
export async function withZipsOpened(whole: FileTree, warn: (text: string) => void): Promise<FileTree> {
  let room = PACKED_BYTES;

  async function open(tree: FileTree, depth: number): Promise<FileTree> {
    const isWork = (path: string): boolean => roleOf(path) === "work";
    const zips = depth < DEEPEST_ZIP ? tree.paths.filter((path) => isZipName(path) && isWork(path)) : [];
    const hasProgram = tree.paths.some((path) => canBeProgram(withoutAddedExtension(path)) && isWork(path));
    const isOnlyHope = !hasProgram && zips.length === 1;
    const origins = new Map<string, Origin>(tree.paths.map((path) => [path, [tree, path]]));
    for (const path of zips) {
      try {
        room -= await tree.size(path);
        if (room < 0) throw tooLarge(path, PACKED_BYTES);
        const packed = await unzip(await tree.read(path), path, boundsOf(PACKED_BYTES));
        const inner = await open(unwrapped(packed), depth + 1);
        const folder = isOnlyHope ? posix.dirname(path) : path;
        if (inner.paths.some(canBeProgram) || !hasProgram) origins.delete(path);
        else continue;
        for (const name of inner.paths) origins.set(posix.join(folder, name), [inner, name]);
      } catch (error) {
        // A zip that does not open may hold the latest work, so only a loose program makes up for it.
        if (!hasProgram || !(error instanceof Refusal)) throw error;
        warn(`${error.message}. It was left out.`);
      }
    }
    return assemble(origins);
  }
  return unwrapped(await open(unwrapped(whole), 0));
}

export function withExtensionsRestored(tree: FileTree): FileTree {
  return renamed(tree, withoutAddedExtension);
}

/**
 * Takes off the number that a second download or upload added. `text` holds all that could refer to a file: a name
 * that it mentions is the student's own.
 */
export function withNamesRestored(tree: FileTree, text: string, hasUploadMarks: boolean): FileTree {
  return renamed(tree, (path) => {
    const original = withoutCopyMark(hasUploadMarks ? withoutUploadMark(path) : path);
    return original === path || text.includes(stemOf(path)) ? path : original;
  });
}

/** A file keeps its name if the new one is taken, or is wanted by two. */
function renamed(tree: FileTree, rename: (path: string) => string): FileTree {
  const origins = new Map<string, Origin>();
  for (const [name, paths] of Map.groupBy(tree.paths, rename))
    for (const path of paths) origins.set(paths.length === 1 ? name : path, [tree, path]);
  return assemble(origins);
}
