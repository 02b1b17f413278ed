/** Tests that are kept as files: `NAME.in`, with `NAME.ans` or `NAME.out`. */
import { posix } from "node:path";
import { MAXIMUM_TESTS } from "../schemas/rubric.ts";
import { type FileTree, invalid, textIn } from "./files/tree.ts";

export interface Pair {
  /** The path without its extension. */
  name: string;
  /** Empty at the top. */
  folder: string;
  stdin: string;
  expectedStdout: string | undefined;
}

const DATA_FILE = /^(.+)\.(in|ans|out)$/is;

/** In the tree's order. A file without its partner is refused, as it would be a test silently lost. */
export async function readPairs(tree: FileTree, needsAnswers: boolean): Promise<Pair[]> {
  const found = new Map<string, Record<string, string>>();
  for (const path of tree.paths) {
    const [, name, extension] = DATA_FILE.exec(path.toLowerCase()) ?? [];
    if (!name || !extension) continue;
    const files = found.get(name) ?? {};
    if (files[extension]) throw invalid(`${files[extension]} and ${path} differ only in letter case`);
    found.set(name, { ...files, [extension]: path });
  }
  if (found.size > MAXIMUM_TESTS)
    throw invalid(`There are ${found.size} tests, and the most is ${MAXIMUM_TESTS}`);

  const pairs: Pair[] = [];
  for (const files of found.values()) {
    const answer = files.ans ?? files.out;
    if (!files.in) throw invalid(`${answer} has no .in file. Add one, even if it is empty.`);
    if (!answer && needsAnswers) throw invalid(`${files.in} has no .out or .ans file`);
    pairs.push({
      name: files.in.slice(0, -".in".length),
      folder: files.in.includes("/") ? posix.dirname(files.in) : "",
      stdin: await textIn(tree, files.in),
      expectedStdout: answer && (await textIn(tree, answer)),
    });
  }
  return pairs;
}
