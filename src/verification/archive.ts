/** Finds the problems in a folder or a zip, at any depth. */
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { isLitter } from "../problems/files/litter.ts";
import { byNumber } from "../problems/files/names.ts";
import { boundsOf, type FileTree, limited, subtree, topNames } from "../problems/files/tree.ts";
import { isZipName, openZip, unzip } from "../problems/files/zip.ts";
import { PROBLEM_BYTES } from "../problems/reading.ts";

/** A folder that has one of these paths is a problem, and is not searched further. */
const MARK =
  /^(?:(?:problem\.(?:ya?ml|json|xml)|init\.ya?ml)(?:\.txt)?$|(?:data\/(?:sample|secret)|(?:solutions|submissions)\/accepted)(?:\/|$))/i;
const MAY_HOLD_MARK = /^(?:data|solutions|submissions)$/i;

/** A zip may hold many problems, each of which is bounded by itself. */
const ARCHIVE_BOUNDS = { ...boundsOf(Infinity), files: 500_000 };
const DEEPEST_ZIP = 2;

export interface Member {
  /** It may lead into a zip. */
  path: string;
  /** Present for a problem in a zip. */
  open?(): Promise<FileTree>;
}

/** What cannot be opened is listed too, so that loading it reports why. */
export async function findProblems(root: string): Promise<Member[]> {
  const visited = new Set<string>();

  async function search(path: string): Promise<Member[]> {
    if (!(await stat(path)).isDirectory())
      return isZipName(path) ? searchZip(path, () => openZip(path, ARCHIVE_BOUNDS), 1) : [];
    const real = await realpath(path);
    if (visited.has(real)) return [];
    visited.add(real);
    const entries = (await readdir(path, { withFileTypes: true })).filter(
      ({ name }) => !isLitter(name, false),
    );
    const names = entries.map(({ name }) => name);
    for (const folder of names.filter((name) => MAY_HOLD_MARK.test(name)))
      for (const name of await readdir(join(path, folder)).catch(() => [])) names.push(`${folder}/${name}`);
    if (names.some((name) => MARK.test(name))) return [{ path }];

    const members: Member[] = [];
    for (const { name } of entries.filter((entry) => !entry.isFile() || isZipName(entry.name)))
      members.push(...(await search(join(path, name)).catch(() => [{ path: join(path, name) }])));
    return members;
  }
  return (await search(root)).sort((left, right) => byNumber(left.path, right.path));
}

/** A zip is opened again when one of its problems is loaded, so that an archive's zips are not all in memory. */
async function searchZip(path: string, open: () => Promise<FileTree>, depth: number): Promise<Member[]> {
  async function search(tree: FileTree, prefix: string): Promise<Member[]> {
    const place = join(path, prefix);
    const reopen = async (): Promise<FileTree> => {
      const whole = await open();
      return limited(prefix ? subtree(whole, prefix) : whole, PROBLEM_BYTES, place);
    };
    if (tree.paths.some((name) => MARK.test(name))) return [{ path: place, open: reopen }];
    const members: Member[] = [];
    for (const name of topNames(tree)) {
      const inner = prefix ? `${prefix}/${name}` : name;
      if (!tree.paths.includes(name)) members.push(...(await search(subtree(tree, name), inner)));
      else if (isZipName(name) && depth < DEEPEST_ZIP) {
        const openInner = async () =>
          unzip(await (await reopen()).read(name), join(path, inner), ARCHIVE_BOUNDS);
        members.push(...(await searchZip(join(path, inner), openInner, depth + 1)));
      }
    }
    return members;
  }
  return open().then(
    (tree) => search(tree, ""),
    () => [{ path, open }],
  );
}
