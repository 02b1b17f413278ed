/**
 * Which sources load which. It goes by the usual shapes of an import and not by any language's grammar, so it serves a
 * new language too. It only ever chooses among files, and what it leaves unexplained is reported.
 */
import { posix } from "node:path";
import { stemOf } from "../files/names.ts";
import { fromImportsOf } from "../python-imports.ts";

/** Texts by path. */
export type Sources = Map<string, string>;

const COMMENT_LINE = /^[ \t]*(?:\/\/|;|\*|#(?![ \t]*include)).*/gm;
const BY_PATH = /\b(?:import|require|include|from|load)[ \t]*\(?[ \t]*["'`]([^"'`\n]{1,300})["'`]/g;
const BY_NAME = /(?:^[ \t]*import|\(:?require)[ \t]+([^\n;"'`]{1,300})(?![^\n;]{0,300}["'`])/gm;
/** A folder is loaded by its own name, which stands for one of these. */
const FOLDER_ENTRIES = ["index", "__init__"];

/** Phel writes `my-lib` for the file `my_lib`. */
function keyOf(name: string): string {
  return name.toLowerCase().replaceAll("-", "_");
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\d_-]+/gu) ?? [];
}

export function namesLoadedBy(source: string): Set<string> {
  const code = source.replace(COMMENT_LINE, "");
  const names = [
    ...code.matchAll(BY_PATH).flatMap(([, path = ""]) => [stemOf(path), posix.basename(path)]),
    ...code.matchAll(BY_NAME).flatMap(([, modules = ""]) => wordsOf(modules)),
    ...fromImportsOf(source).flatMap(({ module, members }) => {
      // What is taken from a module is a file only if the module is its folder.
      const folder = wordsOf(module).at(-1);
      return [...wordsOf(module), ...members.map((name) => (folder ? `${folder}/${name}` : name))];
    }),
  ];
  return new Set(names.map(keyOf));
}

function namesOf(path: string): string[] {
  const [folder, stem] = [posix.basename(posix.dirname(path)), stemOf(path)];
  return [stem, `${folder}/${stem}`, ...(FOLDER_ENTRIES.includes(stem) ? [folder] : [])].map(keyOf);
}

export class Imports {
  readonly #loaded = new Map<string, string[]>();

  constructor(sources: Sources) {
    const named = [...sources.keys()].flatMap((path) => namesOf(path).map((name) => ({ name, path })));
    const byName = Map.groupBy(named, ({ name }) => name);
    for (const [path, code] of sources) {
      const targets = [...namesLoadedBy(code)]
        .flatMap((name) => byName.get(name) ?? [])
        .map((each) => each.path);
      // A file that names itself, as `list.c` does with `list.h`, does not load its own copies.
      const isOther = (target: string): boolean => posix.basename(target) !== posix.basename(path);
      this.#loaded.set(path, targets.filter(isOther));
    }
  }

  /** All that a source loads, directly or not. It is in the set itself. */
  reachedFrom(start: string): Set<string> {
    const reached = new Set([start]);
    for (const path of reached) for (const target of this.#loaded.get(path) ?? []) reached.add(target);
    return reached;
  }

  /** Those of the paths that none of the others loads. Files that load each other stay. */
  roots(paths: string[]): string[] {
    const reach = new Map(paths.map((path) => [path, this.reachedFrom(path)]));
    const loads = (from: string, to: string): boolean => reach.get(from)?.has(to) === true;
    return paths.filter((path) => !paths.some((other) => loads(other, path) && !loads(path, other)));
  }
}
