/** The algebra of sets. */
import type { Definitions } from "../natives.ts";
import { HashSet } from "../values/hash-set.ts";
import { itemsOf } from "../values/iteration.ts";
import type { Fn, Value } from "../values/value.ts";

function asSet(source: Value): HashSet {
  return source instanceof HashSet ? source : HashSet.from(itemsOf(source));
}

/** Applies `change` to the first set for each member of the others. */
const byMember =
  (change: (set: HashSet, member: Value) => HashSet): Fn =>
  (first, ...others) =>
    others.flatMap(itemsOf).reduce(change, asSet(first));

/** Walks the smaller set, whose order the result then has. */
function common(left: HashSet, right: HashSet): HashSet {
  if (right.count < left.count) return common(right, left);
  return HashSet.from(itemsOf(left).filter((member) => right.has(member)));
}

const union = byMember((set, member) => set.add(member));

export const definitions: Definitions = {
  union: (first = null, ...others) => union(first, ...others),
  difference: byMember((set, member) => set.remove(member)),
  "symmetric-difference": byMember((set, member) => (set.has(member) ? set.remove(member) : set.add(member))),
  intersection: (first, ...others) => others.map(asSet).reduce(common, asSet(first)),
};
