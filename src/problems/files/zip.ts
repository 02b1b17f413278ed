/** A zip is read into memory. Nothing in it is ever written to disk. */
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { Refusal } from "../../refusal.ts";
import { type FileTree, invalid, isLitter, MAXIMUM_FILES, subtree, tooLarge, topNames } from "./tree.ts";

const FILE_TYPE_MASK = 0o170000;
const SYMBOLIC_LINK = 0o120000;
const MAXIMUM_LINK_HOPS = 8;

interface Member {
  bytes: Buffer;
  isLink: boolean;
}

export function isZipName(path: string): boolean {
  return /\.(?:zip|kpp)$/i.test(path);
}

/** A zip that holds a single folder is taken as that folder. */
export async function openZip(path: string, maximumBytes: number): Promise<FileTree> {
  const members = await unpack(path, maximumBytes).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof Refusal || error.syscall) throw error;
    const [, name] = /^(?:invalid relative|absolute) path: (.*)/s.exec(error.message) ?? [];
    throw invalid(
      name ? `${path} names a path outside itself: ${name}` : `${path} cannot be unzipped: ${error.message}`,
    );
  });
  const files = new Map([...members.keys()].map((name) => [name, follow(path, members, name)]));
  // Counted again, since each link stands for all of its target.
  if (files.values().reduce((total, bytes) => total + bytes.length, 0) > maximumBytes)
    throw tooLarge(`${path}, unpacked,`, maximumBytes);
  const tree = { paths: [...files.keys()].sort(), read: async (name: string) => files.get(name) as Buffer };
  const [only, ...others] = topNames(tree);
  return only !== undefined && others.length === 0 && !files.has(only) ? subtree(tree, only) : tree;
}

async function unpack(path: string, maximumBytes: number): Promise<Map<string, Member>> {
  const zip = await yauzl.openPromise(path, { autoClose: false });
  try {
    if (zip.entryCount > MAXIMUM_FILES) throw invalid(`${path} has more than ${MAXIMUM_FILES} files`);
    const entries = (await Array.fromAsync(zip.eachEntry())).filter(
      ({ fileName }) => !fileName.endsWith("/") && !posix.normalize(fileName).split("/").some(isLitter),
    );
    // yauzl stops an entry that outgrows the size it declares.
    if (entries.reduce((total, entry) => total + entry.uncompressedSize, 0) > maximumBytes)
      throw tooLarge(`${path}, unpacked,`, maximumBytes);
    const members = new Map<string, Member>();
    for (const entry of entries) {
      const name = posix.normalize(entry.fileName);
      if (members.has(name)) throw new Error(`it has ${name} twice`);
      members.set(name, await readMember(zip, entry));
    }
    return members;
  } finally {
    zip.close();
  }
}

async function readMember(zip: ZipFile, entry: Entry): Promise<Member> {
  if (entry.isEncrypted()) throw new Error("it needs a password");
  const bytes = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(bytes) !== entry.crc32) throw new Error(`${entry.fileName} is damaged`);
  return { bytes, isLink: ((entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK) === SYMBOLIC_LINK };
}

function follow(path: string, members: Map<string, Member>, start: string): Buffer {
  for (let name = start, hops = 0; hops <= MAXIMUM_LINK_HOPS; hops++) {
    const member = members.get(name);
    if (!member) break;
    if (!member.isLink) return member.bytes;
    const target = member.bytes.toString();
    name = posix.isAbsolute(target) ? target : posix.join(posix.dirname(name), target);
  }
  throw invalid(`${path} has a link, ${start}, that does not lead to a file inside it`);
}
