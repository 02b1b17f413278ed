/** GitHub Classroom: `gh classroom clone student-repos` makes `ASSIGNMENT-submissions/ASSIGNMENT-LOGIN`. */
import { filesOf, type Platform, pathsByEntry } from "./platform.ts";

export const github: Platform = {
  name: "GitHub Classroom",
  divide(tree, title) {
    const prefix = /^(.+-)submissions$/s.exec(title)?.[1];
    if (!prefix) return [];
    return [...pathsByEntry(tree)]
      .filter(([entry]) => entry.startsWith(prefix) && tree.folders.includes(entry))
      .map(([entry, paths]) => {
        const login = entry.slice(prefix.length);
        return { name: login, id: login, files: filesOf(entry, paths), entries: [entry] };
      });
  },
};
