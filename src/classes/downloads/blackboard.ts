/** Blackboard: `ASSIGNMENT_USER_attempt_TIME_original.py` for every attempt, each with a receipt in `….txt`. */
import { type FileTree, textIn } from "../../problems/files/tree.ts";
import { type Platform, pathsByEntry, type Share, withDistinctNames } from "./platform.ts";

const ENTRY = /^(?<owner>.+?)_attempt_(?<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?<file>.+))$/s;

interface Entry {
  entry: string;
  paths: string[];
  /** The assignment's title and the user name, both of which may have underscores. */
  owner: string;
  time: string;
  /** Missing for a receipt. */
  file: string | undefined;
}

export const blackboard: Platform = {
  name: "Blackboard",
  async divide(tree) {
    const found = [...pathsByEntry(tree)].flatMap(([entry, paths]): Entry[] => {
      const { owner, time, file } = ENTRY.exec(entry)?.groups ?? {};
      return owner && time ? [{ entry, paths, owner, time, file }] : [];
    });
    const byOwner = Map.groupBy(found, ({ owner }) => owner);
    const titleLength = sharedTitleLength([...byOwner.keys()]);
    const shares: Share[] = [];
    for (const [owner, own] of byOwner) shares.push(await latestAttempt(tree, own, owner.slice(titleLength)));
    return shares;
  },
};

function sharedTitleLength([first = "", ...others]: string[]): number {
  const ends = [...first.matchAll(/_/g)].map(({ index }) => index + 1);
  return ends.findLast((end) => others.every((other) => other.startsWith(first.slice(0, end)))) ?? 0;
}

async function latestAttempt(tree: FileTree, own: Entry[], user: string): Promise<Share> {
  const times = [...new Set(own.map(({ time }) => time))].sort();
  const latest = own.filter(({ time }) => time === times.at(-1));
  const receiptPath = latest.find(({ file }) => file === undefined)?.entry;
  const receipt = receiptPath ? await textIn(tree, receiptPath).catch(() => "") : "";
  // "Name: Student One (one)", in the course's language.
  const [, fullName, login] = /^[^:\n]+: (.+) \(([^()\n]+)\) *\n/.exec(receipt) ?? [];
  const [name = user, id = user] = own[0]?.owner.endsWith(`_${login}`) ? [fullName, login] : [];
  // Blackboard replaces some characters of a name, and the receipt has both forms.
  const pairs = receipt.matchAll(/^\s*Original filename: ([^/\n]+)\n\s*Filename: (.+)$/gm);
  const originals = new Map(pairs.map(([, original, stored]) => [stored, original]));
  const files = latest
    .filter(({ file }) => file !== undefined)
    .flatMap(({ entry, paths, file }) =>
      paths.map((path): [string, string] => [
        `${originals.get(entry) ?? file}${path.slice(entry.length)}`,
        path,
      ]),
    );
  const submittedAt = (times.at(-1) as string).replace(/-(\d\d)-(\d\d)-(\d\d)$/, " $1:$2:$3");
  return {
    name,
    id,
    submittedAt,
    files: withDistinctNames(files),
    entries: own.map(({ entry }) => entry),
    warnings: times.length > 1 ? [`The latest of ${times.length} attempts was taken (${submittedAt}).`] : [],
  };
}
