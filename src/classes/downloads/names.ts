/** What to call students whose work is known only by its path. */
import { basename, dirname, resolve, sep } from "node:path";
import { withoutAddedExtension } from "../../problems/submissions/roles.ts";
import { holdsWork } from "./plain.ts";

function stemOf(path: string): string {
  const name = withoutAddedExtension(basename(path));
  return holdsWork(name) ? name.slice(0, name.lastIndexOf(".")) : name;
}

/**
 * The name of each file or folder. Where all are called the same, as in `student-01/main.js`, it is that of the
 * folder above. Names that would still clash keep as much of their path as tells them apart.
 */
export function studentNames(given: string[]): string[] {
  let paths = given.map((path) => resolve(path));
  const isOneOf = (values: string[]): boolean => new Set(values).size === 1;
  while (isOneOf(paths.map((path) => stemOf(path).toLowerCase())) && !isOneOf(paths.map(dirname)))
    paths = paths.map(dirname);
  const byStem = Map.groupBy(given.keys(), (index) => stemOf(paths[index] as string));
  const names: string[] = [];
  for (const [stem, indexes] of byStem) {
    const parts = indexes.map((index) => resolve(given[index] as string).split(sep));
    const shared = parts[0]?.findIndex((part, depth) => parts.some((other) => other[depth] !== part));
    indexes.forEach((index, place) => {
      names[index] = indexes.length === 1 ? stem : (parts[place] as string[]).slice(shared).join("/");
    });
  }
  return names.map((name, index) => name || (given[index] as string));
}
