/** The points of each group under a grader. A package states no maximum, so it is worked out from its rules. */
import { defaultGrader } from "../../../grading/grader/default-grader.ts";
import { apportion, type Branch, growTree, type Item, isIgnored } from "../../../grading/grader/tree.ts";
import { sum } from "../../../grading/scoring.ts";
import type { GroupRules } from "../../../schemas/grader.ts";
import { listed } from "../../files/names.ts";

/**
 * `groups` has the group of each test. `isOpen` tells the groups in which the validator may give a test any score
 * within the group's range.
 */
export function maximaOf(
  groups: string[],
  rules: Record<string, GroupRules>,
  isOpen: (group: string) => boolean,
  note: (text: string) => void,
): Map<string, number> {
  const { root } = growTree(groups.map((group) => ({ group })));
  const rulesOf = ({ name }: Branch) => rules[name] as GroupRules;
  const unbounded = new Set<string>();
  const bests = new Map<Item, number>();

  function measure(branch: Branch): number {
    const { flags, custom, acceptScore, maxScore } = rulesOf(branch);
    const ofTest = isOpen(branch.name) ? maxScore : acceptScore;
    const marks = branch.items.map((item) => {
      const score = isIgnored(item, branch, flags) ? 0 : typeof item === "number" ? ofTest : measure(item);
      if (score === undefined || (custom && maxScore === undefined)) unbounded.add(branch.name || "data");
      bests.set(item, score ?? acceptScore);
      return { isAccepted: true, score: score ?? acceptScore };
    });
    const usual = defaultGrader(marks, flags).score;
    return Math.max(0, custom ? (maxScore ?? usual) : Math.min(usual, maxScore ?? usual));
  }

  const best = measure(root);
  const { maxScore } = rulesOf(root);
  if (unbounded.size > 0 && maxScore === undefined)
    note(
      `The package gives no highest score for ${listed([...unbounded])}, so a score may exceed the maximum shown.`,
    );
  const parts = apportion(
    root,
    unbounded.size > 0 ? (maxScore ?? best) : best,
    (item) => bests.get(item) ?? 0,
  );
  const members = Map.groupBy(groups.keys(), (index) => groups[index] as string);
  // With more digits than a result has, so that thirds still add up to the whole.
  const totalOf = (tests: number[]): number =>
    Number(sum(tests.map((index) => parts[index] ?? 0)).toPrecision(14));
  return new Map([...members].map(([name, tests]) => [name, totalOf(tests)]));
}
