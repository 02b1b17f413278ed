/** Moodle: a folder `NAME_PARTICIPANT_assignsubmission_file`, or files whose names start that way. */
import { posix } from "node:path";
import { entriesMatching, type Platform, type Share, withDistinctNames } from "./platform.ts";

/** The number is a group's if groups hand in together, and the default group has none. */
const ENTRY = /^(?<name>.*?)(?:_(?<id>\d+))?_assignsubmission_(?<kind>[a-z\d]+)(?:_(?<file>.*))?$/s;

export const moodle: Platform = {
  name: "Moodle",
  divide(tree) {
    const found = entriesMatching(tree, ENTRY);
    return [...Map.groupBy(found, ({ parts }) => parts.id ?? parts.name).values()].map((own): Share => {
      const files = own.flatMap(({ entry, paths, parts }) =>
        paths.map((path): [string, string] => [
          posix.join(".", parts.file ?? "", path.slice(entry.length)),
          path,
        ]),
      );
      const { name = "", id } = own[0]?.parts ?? {};
      return { name, id, files: withDistinctNames(files), entries: own.map(({ entry }) => entry) };
    });
  },
};
