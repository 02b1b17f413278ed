/** Canvas: `NAME[_LATE]_USER_FILE_original.py`, all in one folder, and only from the latest attempt. */
import { listed } from "../../problems/files/names.ts";
import { isSource, withoutUploadMark } from "../../problems/submissions/roles.ts";
import { entriesMatching, type Match, type Platform, type Share, withDistinctNames } from "./platform.ts";

/** Anonymous grading has `anon_CODE` in place of the name and the user's id. */
const OWNER = String.raw`(?:(?<early>LATE_)?anon_(?<code>[A-Za-z\d]{5})|(?<name>[\p{L}\p{M}\d_]*?)_(?<late>LATE_)?(?<id>[1-9]\d*))`;
/** Text or an address that was typed into the page comes as HTML, with no file's id. */
const ENTRY = new RegExp(
  String.raw`^${OWNER}_(?:(?<upload>[1-9]\d*)_(?<file>.+)|(?<page>(?:text|link)\.html))$`,
  "su",
);

export const canvas: Platform = {
  name: "Canvas",
  divide(tree) {
    const found = entriesMatching(tree, ENTRY);
    const byStudent = [...Map.groupBy(found, ({ parts }) => parts.id ?? parts.code).values()];
    // Then the number is no user's id, but a year or the like.
    if (byStudent.some((own) => new Set(own.map(({ parts }) => parts.name)).size > 1)) return [];
    return byStudent.map((own): Share => {
      const { name, id, code, early, late } = own[0]?.parts ?? {};
      const { latest, warnings } = latestUploads(own);
      const files = latest.flatMap(({ entry, paths, parts }) =>
        paths.map((path): [string, string] => [
          `${parts.file ?? parts.page}${path.slice(entry.length)}`,
          path,
        ]),
      );
      return {
        name: name || (id ?? `anon_${code}`),
        id,
        late: (early ?? late) !== undefined,
        files: withDistinctNames(files),
        warnings,
        entries: own.map(({ entry }) => entry),
      };
    });
  },
};

/** Of `sum.py` and `sum-1.py` in one attempt, the file with the higher id was uploaded later. */
function latestUploads(uploads: Match[]): { latest: Match[]; warnings: string[] } {
  const names = uploads.map(({ parts }) => parts.file);
  const versions = Map.groupBy(uploads, ({ entry, parts: { file = entry } }) =>
    isSource(file) && names.includes(withoutUploadMark(file)) ? withoutUploadMark(file) : entry,
  );
  const warnings: string[] = [];
  const latest = [...versions].map(([file, same]) => {
    const [last, ...earlier] = same.sort(
      (left, right) => Number(right.parts.upload) - Number(left.parts.upload),
    ) as [Match, ...Match[]];
    if (same.length === 1) return last;
    warnings.push(
      `${last.entry} was taken as ${file}, and not the earlier ${listed(earlier.map(({ entry }) => entry))}.`,
    );
    return { ...last, parts: { ...last.parts, file } };
  });
  return { latest, warnings };
}
