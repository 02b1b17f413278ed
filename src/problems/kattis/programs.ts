/** The jury's programs in a package. Each is one file, or a folder of sources. */
import { textOfFile } from "../../../sandbox/files.ts";
import { type LanguageId, languageOfFile } from "../../../sandbox/languages/index.ts";
import type { JuryProgram } from "../../schemas/validator.ts";
import { listed, stemOf } from "../files/names.ts";
import { type FileTree, limited, subtree, topNames } from "../files/tree.ts";
import { HELD_BYTES, type Reading } from "../reading.ts";
import { signOfPython2 } from "../source-languages.ts";
import { filesIn } from "../submissions/companions.ts";
import { namesLoadedBy } from "../submissions/imports.ts";
import { definesMain } from "../submissions/signs.ts";

const SCRIPTS = ["build", "run"];
const FOREIGN_LANGUAGES: [RegExp, string][] = [
  [/\.py2$/i, "Python 2"],
  [/\.java$/i, "Java"],
  [/\.kt$/i, "Kotlin"],
  [/\.rs$/i, "Rust"],
  [/\.go$/i, "Go"],
  [/\.hs$/i, "Haskell"],
  [/\.cs$/i, "C#"],
];

/** Says why, in words that follow "It". */
export interface Obstacle {
  obstacle: string;
}

/** Kattis has some extensions that nothing else uses. */
export function withUsualExtension(path: string): string {
  return path.replace(/\.(?:C|c\+\+)$/, ".cpp").replace(/\.py3$/, ".py");
}

/** The program in a folder such as `graders`, which holds either its files or one folder with them. */
export async function readProgram(
  whole: FileTree,
  folder: string,
  { note }: Reading,
): Promise<JuryProgram | Obstacle> {
  const outer = subtree(whole, folder);
  const isSource = (path: string): boolean => sourceLanguage(path) !== undefined;
  const holders = topNames({ ...outer, paths: outer.paths.filter(isSource) });
  const isLoose = holders.length === 0 || holders.some((name) => outer.paths.includes(name));
  if (!isLoose && holders.length > 1) return { obstacle: `is several programs: ${listed(holders)}` };
  const home = isLoose ? folder : `${folder}/${holders[0]}`;
  const tree = limited(subtree(whole, home), HELD_BYTES, home);

  const scripts = tree.paths.filter((path) => SCRIPTS.includes(path));
  const read = await filesIn({ ...tree, paths: tree.paths.filter((path) => !scripts.includes(path)) });
  const all = Object.fromEntries(
    Object.entries(read).map(([path, content]) => [withUsualExtension(path), content]),
  );
  const sources = new Map(
    Object.keys(all)
      .filter(isSource)
      .map((path) => [path, textOfFile(all[path]) ?? ""]),
  );
  const mains = mainsAmong(sources);
  const [fileName] = mains;
  if (fileName === undefined) return { obstacle: whyNoMain(tree.paths) };
  if (mains.length > 1) return { obstacle: `has several main files: ${listed(mains)}` };
  const code = sources.get(fileName) as string;
  // A wrong guess would hand the grading to the default checker, so only the first line counts.
  if (signOfPython2(code)?.isGuess === false) return { obstacle: "is written in Python 2" };
  if (scripts.length > 0)
    note(
      `${listed(scripts.map((name) => `${home}/${name}`))} cannot be run, as there is no shell. ${fileName} is run directly instead.`,
    );
  const { [fileName]: _main, ...files } = all;
  return { language: sourceLanguage(fileName) as LanguageId, code, fileName, files };
}

function sourceLanguage(path: string): LanguageId | undefined {
  const language = languageOfFile(withUsualExtension(path));
  return language?.startsWith("phase") ? undefined : language;
}

export function isMainName(path: string): boolean {
  return /^(?:__main__|main)\.\w+$/i.test(path);
}

function mainsAmong(sources: Map<string, string>): string[] {
  const paths = [...sources.keys()];
  if (paths.length === 1) return paths;
  const compiled = paths.filter((path) => ["c", "cpp"].includes(sourceLanguage(path) ?? ""));
  if (compiled.length === 1) return compiled;
  if (compiled.length > 1) return compiled.filter((path) => definesMain(sources.get(path) as string));
  const named = paths.filter(isMainName);
  if (named.length > 0) return named;
  const isImported = (path: string): boolean =>
    sources.values().some((code) => namesLoadedBy(code).has(stemOf(path).toLowerCase()));
  return paths.filter((path) => !path.includes("/") && stemOf(path) !== "__init__" && !isImported(path));
}

function whyNoMain(paths: string[]): string {
  if (paths.length === 0) return "is missing";
  const foreign = FOREIGN_LANGUAGES.find(([pattern]) => paths.some((path) => pattern.test(path)));
  return foreign ? `is written in ${foreign[1]}` : "has no main file in one of our languages";
}
