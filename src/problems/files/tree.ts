/** The files of a folder or a zip, behind one interface. */
import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { Refusal } from "../../errors/refusal.ts";
import { decodeText } from "../../text/decoding.ts";

export interface FileTree {
  /** Relative, with forward slashes, in the order of their characters. */
  paths: string[];
  /** Likewise. It includes those that are empty, or hold nothing but litter. */
  folders: string[];
  /** In bytes, without reading the file. */
  size(path: string): Promise<number>;
  read(path: string): Promise<Buffer>;
  /** Where the file is on disk, for one too large to read whole. Only a folder can tell. */
  locate?(path: string): Promise<string>;
}

/** How much a folder or a zip may hold, and how far it is trusted. */
export interface Bounds {
  /** For all that is read from it. */
  bytes: number;
  files: number;
  /** False where its files have different owners, so that a link could lead from one's work to another's. */
  followsLinks: boolean;
}

export function boundsOf(bytes: number): Bounds {
  return { bytes, files: 20_000, followsLinks: true };
}

export function invalid(message: string): Refusal {
  return new Refusal("invalid_request", message);
}

export function tooLarge(subject: string, bytes: number): Refusal {
  return new Refusal("too_large", `${subject} is larger than ${bytes / MEBIBYTE} MiB`);
}

/** Refuses the read that would take the total past `bytes`, before it is made. */
export function limited(tree: FileTree, bytes: number, subject: string): FileTree {
  const counted = new Set<string>();
  let total = 0;
  return {
    ...tree,
    async read(path) {
      const size = counted.has(path) ? 0 : await tree.size(path);
      if (total + size > bytes) throw tooLarge(subject, bytes);
      total += size;
      counted.add(path);
      return tree.read(path);
    },
  };
}

/** However it was saved, with every line ending in LF. */
export function cleanText(bytes: Buffer): string {
  return decodeText(bytes).replace(/\r\n?/g, "\n");
}

export async function textIn(tree: FileTree, path: string): Promise<string> {
  return cleanText(await tree.read(path));
}

/** The first of these lower-case paths that the tree has, in any letter case, or with the `.txt` that Notepad adds. */
export function findFile(tree: FileTree, ...wanted: string[]): string | undefined {
  return [...wanted, ...wanted.map((name) => `${name}.txt`)]
    .map((name) => tree.paths.find((path) => path.toLowerCase() === name))
    .find(Boolean);
}

export type Origin = [tree: FileTree, path: string];

/** A tree of files from other trees, each under a new path. */
export function assemble(origins: Map<string, Origin>, folders: string[] = []): FileTree {
  const originOf = (path: string): Origin => origins.get(path) as Origin;
  return {
    paths: [...origins.keys()].sort(),
    folders,
    size: (path) => originOf(path)[0].size(originOf(path)[1]),
    read: (path) => originOf(path)[0].read(originOf(path)[1]),
  };
}

/** What lies under a folder, which is named in any letter case. */
export function subtree(tree: FileTree, folder: string): FileTree {
  const prefix = `${folder.toLowerCase()}/`;
  const isInside = (path: string): boolean => path.slice(0, prefix.length).toLowerCase() === prefix;
  return assemble(
    new Map(tree.paths.filter(isInside).map((path) => [path.slice(prefix.length), [tree, path]])),
    tree.folders.filter(isInside).map((path) => path.slice(prefix.length)),
  );
}

export function topNameOf(path: string): string {
  return path.split("/", 1)[0] as string;
}

/** The names directly in the tree, of files and of folders that have some. */
export function topNames({ paths }: FileTree): string[] {
  return [...new Set(paths.map(topNameOf))];
}

/** The name of the folder that holds all of the tree's files, if one does. */
export function soleFolder(tree: FileTree): string | undefined {
  const [only, ...others] = topNames(tree);
  return others.length === 0 && only !== tree.paths[0] ? only : undefined;
}

/** The tree without the folders that only wrap it. */
export function unwrapped(tree: FileTree): FileTree {
  const folder = soleFolder(tree);
  return folder === undefined ? tree : unwrapped(subtree(tree, folder));
}
