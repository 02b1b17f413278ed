/** Kattis's ways to score, as our groups. */
import type { Group } from "../../schemas/rubric.ts";
import { type Folders, lineage } from "./settings.ts";

export interface Scoring {
  /** The name of the group for the tests of a folder. */
  groupOf(folder: string): string;
  /** `note` is told whatever cannot be scored as the package asks. */
  describe(name: string, testCount: number, note: (text: string) => void): Partial<Group>;
}

const SECRET_POINTS = 100;

function topOf(folder: string): string {
  return lineage(folder)[1] ?? "";
}

export function isSample(folder: string): boolean {
  return topOf(folder).toLowerCase() === "sample";
}

/** The verdict says whether all passed. The score counts the secret tests that did. */
export const PASS_FAIL: Scoring = { groupOf: topOf, describe: () => ({}) };

export function currentScoring(folders: Folders): Scoring {
  return {
    groupOf(folder) {
      const [, top = "", group] = lineage(folder);
      const isOneWhole = folders.own(top)?.score_aggregation === "pass-fail";
      return group && folders.own(group) && !isOneWhole ? group : top;
    },
    describe(name, _testCount, note) {
      const top = folders.own(topOf(name)) ?? {};
      const own = folders.own(name) ?? {};
      const isTop = name === topOf(name);
      const {
        max_score = isTop ? SECRET_POINTS : "unbounded",
        score_aggregation = isTop ? "sum" : "pass-fail",
      } = own;
      if (max_score === "unbounded") note(`${name} has no max_score, so each of its tests is worth 1 point.`);
      if (!isTop && top.score_aggregation === "min")
        note(`The groups of ${topOf(name)} are added up, although the package asks for the least of them.`);
      return {
        ...(max_score !== "unbounded" && { points: max_score }),
        scoring: score_aggregation === "pass-fail" ? "all" : score_aggregation,
        requires: [...new Set([...(top.require_pass ?? []), ...(own.require_pass ?? [])])],
      };
    },
  };
}

export function legacyScoring(folders: Folders): Scoring {
  const flagsOf = (folder: string): string[] => folders.inherited(folder).grader_flags ?? [];
  const modeOf = (folder: string): string =>
    flagsOf(folder).findLast((flag) => ["sum", "avg", "min", "max"].includes(flag)) ?? "sum";
  // Otherwise one failure rejects the group, and a rejected group has no score.
  const forgives = (folder: string): boolean =>
    flagsOf(folder).some((flag) => flag === "accept_if_any_accepted" || flag === "always_accept");
  const addsUp = (folder: string): boolean =>
    modeOf(folder) === "sum" && forgives(folder) && folders.inherited(folder).on_reject === "continue";
  return {
    groupOf: (folder) => folder,
    describe(name, testCount, note) {
      const { accept_score = 1, reject_score = 0, grading, on_reject } = folders.inherited(name);
      const mode = modeOf(name);
      const isPartial = mode !== "min" && forgives(name);
      if (grading === "custom")
        note("The package's own grader cannot be run, so the default rules give the scores.");
      if (mode === "max" || reject_score !== 0 || (isPartial && on_reject !== "continue"))
        note(`${name} earns points for each test passed, without its max, reject_score or on_reject rule.`);
      for (const parent of lineage(name).slice(1, -1))
        if (!addsUp(parent))
          note(`The groups of ${parent} are added up, although the package asks otherwise.`);
      const whole = mode === "min" ? "min" : "all";
      return { points: accept_score * (mode === "sum" ? testCount : 1), scoring: isPartial ? "sum" : whole };
    },
  };
}
