/** The one reader of the zip format. An entry is unpacked only when it is read, and never to disk. */
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import yauzl, { type Entry } from "yauzl";

const OPENING = { decodeStrings: false, autoClose: false };
const FILE_TYPE_MASK = 0o170000;
const SYMBOLIC_LINK = 0o120000;

export interface ZipEntry {
  /** It never leads out of the zip. A folder's ends in a slash. */
  name: string;
  /** Unpacked. An entry that outgrows it cannot be read. */
  size: number;
  /** Its content is then the path that it leads to. */
  isLink: boolean;
  read(): Promise<Buffer>;
}

/** `source` is the zip's bytes, or the path of a file that then stays open. Errors say what is wrong with "it". */
export async function zipEntries(source: Buffer | string, most: number): Promise<ZipEntry[]> {
  const zip = await (typeof source === "string"
    ? yauzl.openPromise(source, OPENING)
    : yauzl.fromBufferPromise(source, OPENING));
  if (zip.entryCount > most) throw new Error(`it has more than ${most} files`);
  return Array.fromAsync(zip.eachEntry(), (entry) => {
    const name = nameOf(entry);
    return {
      name,
      size: entry.uncompressedSize,
      isLink: ((entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK) === SYMBOLIC_LINK,
      async read() {
        if (entry.isEncrypted()) throw new Error("it needs a password");
        const content = await buffer(await zip.openReadStreamPromise(entry));
        if (crc32(content) !== entry.crc32) throw new Error(`${name} is damaged`);
        return content;
      },
    };
  });
}

/** Many tools write names in UTF-8 without saying so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString().replaceAll("\\", "/")
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  if (yauzl.validateFileName(name)) throw new Error(`it names a path outside itself: ${name}`);
  return posix.normalize(name);
}
