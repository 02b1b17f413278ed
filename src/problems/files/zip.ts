/** A zip as a tree of files, without its litter and with its links followed. */
import { stat } from "node:fs/promises";
import { posix } from "node:path";
import { MEBIBYTE } from "../../../sandbox/limits.ts";
import { Refusal } from "../../errors/refusal.ts";
import { readBounded } from "./folder.ts";
import { ENVIRONMENT_MARK, isLitter } from "./litter.ts";
import { type Bounds, type FileTree, invalid, limited } from "./tree.ts";
import { type ZipEntry, zipEntries } from "./zip-entries.ts";

/** For what is read of a submission. It is the most that Node reads in one piece. */
export const ZIP_BYTES = 2_047 * MEBIBYTE;
/** A larger zip is read from its file, a part at a time. */
const IN_MEMORY_BYTES = 64 * MEBIBYTE;
/** Litter included. */
const MAXIMUM_ENTRIES = 1_000_000;
const MAXIMUM_LINK_HOPS = 8;
const LONGEST_LINK = 4_096;

export function isZipName(path: string): boolean {
  return /\.(?:zip|kpp)$/i.test(path);
}

export async function openZip(path: string, bounds: Bounds, title = path): Promise<FileTree> {
  const isLarge = (await stat(path)).size > IN_MEMORY_BYTES;
  return unzip(isLarge ? path : await readBounded(path, IN_MEMORY_BYTES), title, bounds);
}

/** `source` is the zip's bytes, or the path of a file that then stays open. `title` is what messages call it. */
export async function unzip(source: Buffer | string, title: string, bounds: Bounds): Promise<FileTree> {
  const refuse = (error: Error): never => {
    throw error instanceof Refusal ? error : invalid(`${title} cannot be unzipped: ${error.message}`);
  };
  const { files, folders } = await zipEntries(source, MAXIMUM_ENTRIES).then(contentsOf).catch(refuse);
  const checkCount = (): void => {
    if (files.size > bounds.files) throw invalid(`${title} has more than ${bounds.files} files`);
  };
  checkCount();

  /** The entry at the end of a file's links, or the name of the folder there. */
  async function follow(start: string): Promise<ZipEntry | string | undefined> {
    for (let name = start, hops = 0; hops <= MAXIMUM_LINK_HOPS; hops++) {
      const entry = files.get(name);
      if (!entry) return folders.has(name) ? name : undefined;
      if (!entry.isLink) return entry;
      if (!bounds.followsLinks) throw invalid(`${start} is a link, and not a file`);
      if (entry.size > LONGEST_LINK) break;
      const target = (await entry.read()).toString();
      if (posix.isAbsolute(target)) break;
      name = posix.join(posix.dirname(entry.name), target).normalize().replace(/\/$/, "");
    }
    return undefined;
  }

  async function fileAt(name: string): Promise<ZipEntry> {
    const entry = await follow(name);
    if (typeof entry === "object") return entry;
    throw invalid(`${title} has a link, ${name}, that does not lead to a file inside it`);
  }

  // A link to a folder is listed as a copy of it. The loop goes on to the links in that copy.
  for (const [link, { isLink }] of bounds.followsLinks ? files : []) {
    const folder = isLink && (await follow(link).catch(() => undefined));
    if (typeof folder !== "string") continue;
    files.delete(link);
    if (link.startsWith(`${folder}/`) || link.length > LONGEST_LINK) continue;
    folders.add(link);
    for (const [name, entry] of [...files])
      if (name.startsWith(`${folder}/`)) files.set(link + name.slice(folder.length), entry);
    checkCount();
  }

  const tree: FileTree = {
    paths: [...files.keys()].sort(),
    folders: [...folders].sort(),
    size: (name) => fileAt(name).then(({ size }) => size, refuse),
    read: (name) =>
      fileAt(name)
        .then((entry) => entry.read())
        .catch(refuse),
  };
  return limited(tree, bounds.bytes, `${title}, unpacked,`);
}

function contentsOf(entries: ZipEntry[]): { files: Map<string, ZipEntry>; folders: Set<string> } {
  // macOS writes accents apart from their letters.
  const named = entries.map((entry) => [entry.name.normalize(), entry] as const);
  const marks = new Set(named.map(([name]) => name).filter((name) => name.endsWith(ENVIRONMENT_MARK)));
  const files = new Map<string, ZipEntry>();
  const folders = new Set<string>();
  for (const [name, entry] of named) {
    let prefix = "";
    for (const part of name.split("/")) {
      if (part === "" || isLitter(part, marks.has(prefix + ENVIRONMENT_MARK))) break;
      if (prefix + part !== name) folders.add(prefix + part);
      else if (files.has(name)) throw new Error(`it has ${name} twice`);
      else files.set(name, entry);
      prefix += `${part}/`;
    }
  }
  return { files, folders };
}
