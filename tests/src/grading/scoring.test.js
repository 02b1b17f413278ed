import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { maxScoreOf, score } from "../../../src/grading/scoring.ts";

const OUTCOMES = [
  { verdict: "accepted", share: 1 },
  { verdict: "wrong_answer", share: 0 },
  { verdict: "wrong_answer", share: 0.3 },
  { verdict: "checker_error", share: 0 },
];
const points = fc.constantFrom(0, 0.1, 1, 7, 100);
const schemes = fc
  .record({
    tests: fc.array(
      fc.record({ points, group: fc.constantFrom(0, 1, undefined), outcome: fc.constantFrom(...OUTCOMES) }),
      { minLength: 1 },
    ),
    groups: fc.array(
      fc.record({
        points: fc.option(points, { nil: undefined }),
        scoring: fc.constantFrom("sum", "all", "min"),
      }),
      { minLength: 2, maxLength: 2 },
    ),
  })
  .map(({ tests, groups }) => ({ tests, groups: groups.map((group, name) => ({ ...group, name })) }));

const holds = (check) => fc.assert(fc.property(schemes, check), { seed: 5, numRuns: 300 });
const scoreWith = (scheme, change) =>
  score(
    scheme,
    scheme.tests.map(({ outcome }) => change(outcome)),
  );
const assertNear = (left, right) => assert.ok(Math.abs(left - right) < 1e-6, `${left} is not ${right}`);

it("makes the tests' scores add up to the whole", () =>
  holds((scheme) => {
    const result = scoreWith(scheme, (outcome) => outcome);
    for (const key of ["score", "maxScore"])
      assertNear(
        result.tests.reduce((total, test) => total + test[key], 0),
        result[key],
      );
  }));

it("gives exactly full marks for passing everything", () =>
  holds((scheme) => assert.equal(scoreWith(scheme, () => OUTCOMES[0]).score, maxScoreOf(scheme))));

it("leaves open what a working checker could have given", () =>
  holds((scheme) => {
    const { score: earned, unjudgedPoints } = scoreWith(scheme, (outcome) => outcome);
    const mended = scoreWith(scheme, (outcome) => (outcome === OUTCOMES[3] ? OUTCOMES[0] : outcome));
    assertNear(earned + unjudgedPoints, mended.score);
  }));

it("shows no noise from binary fractions", () => {
  assert.equal(maxScoreOf({ tests: Array(10).fill({ points: 0.1 }), groups: [] }), 1);
  const tests = Array(997).fill({ points: 1, group: "a" });
  assert.equal(maxScoreOf({ tests, groups: [{ name: "a", points: 100 }] }), 100);
});
