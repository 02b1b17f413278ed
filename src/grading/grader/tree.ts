/** The groups of a problem as a tree, in which "a/b" lies within "a". */
import { sum } from "../scoring.ts";

export interface Branch {
  /** Empty for the root. */
  name: string;
  parent: Branch | undefined;
  /** In the order of their first tests. A number is the index of a test. */
  items: Item[];
  /** All the tests within it, at any depth. */
  tests: number[];
}

export type Item = Branch | number;

/** `secret/a` gives the root, `secret` and `secret/a`. */
export function lineage(group: string): string[] {
  const names = group.split("/").filter(Boolean);
  return ["", ...names.map((_name, index) => names.slice(0, index + 1).join("/"))];
}

/** Gives the root, and for each test the branch that holds it. */
export function growTree(tests: { group?: string }[]): { root: Branch; homes: Branch[] } {
  const root: Branch = { name: "", parent: undefined, items: [], tests: [...tests.keys()] };
  const branches = new Map<string, Branch>();
  const homes = tests.map(({ group = "" }, index) => {
    let parent = root;
    for (const name of lineage(group).slice(1)) {
      const branch = branches.get(name) ?? { name, parent, items: [], tests: [] };
      if (branch.tests.push(index) === 1) parent.items.push(branch);
      branches.set(name, branch);
      parent = branch;
    }
    parent.items.push(index);
    return parent;
  });
  return { root, homes };
}

export function testsIn(item: Item): number[] {
  return typeof item === "number" ? [item] : item.tests;
}

/** Divides the root's score among the tests: at each level, in proportion to the items' weights. */
export function apportion(
  root: Branch,
  score: number,
  weigh: (item: Item, parent: Branch) => number,
): number[] {
  const parts = root.tests.map(() => 0);
  function divide(item: Item, amount: number): void {
    if (typeof item === "number") parts[item] = amount;
    else if (amount !== 0) {
      const weights = item.items.map((each) => Math.abs(weigh(each, item)));
      const total = sum(weights);
      for (const [position, each] of item.items.entries())
        divide(each, amount * (total > 0 ? (weights[position] as number) / total : 1 / weights.length));
    }
  }
  divide(root, score);
  return parts;
}

/** The sample has no part in the score of a group that ignores it. */
export function isIgnored(item: Item, { items }: Branch, flags: string[]): boolean {
  return flags.includes("ignore_sample") && item !== items.at(-1);
}
