/** What the submission and the teacher's own programs may spend on one run. */
import type { LanguageId } from "../../sandbox/languages/index.ts";
import type { Limits } from "../../sandbox/limits.ts";
import type { CheckedGradeRequest } from "../schemas/grade.ts";
import { type LimitPolicy, resolveLimits } from "../schemas/limits.ts";

function combine(left: Limits, right: Partial<Limits>, choose: typeof Math.max): Limits {
  const chosen = { ...left };
  for (const key of Object.keys(left) as (keyof Limits)[])
    chosen[key] = choose(left[key], right[key] ?? left[key]);
  return chosen;
}

export function testLimits(
  { limits, limitsByLanguage, language: own }: CheckedGradeRequest,
  policy: LimitPolicy,
  language: LanguageId = own,
): Limits {
  // A stored problem may be older than the operator's present maximum.
  return combine(
    resolveLimits({ ...limits, ...limitsByLanguage?.[language] }, policy, language),
    policy.maximum,
    Math.min,
  );
}

export function checkerLimits(
  request: CheckedGradeRequest,
  policy: LimitPolicy,
  language: LanguageId,
): Limits {
  return combine(testLimits(request, policy, language), resolveLimits({}, policy, language), Math.max);
}

/**
 * More than the submission has, so that one which floods its validator meets a limit of its own first. Steps are not
 * limited, since the judges that such programs are written for count none.
 */
export function juryLimits(
  request: CheckedGradeRequest,
  policy: LimitPolicy,
  asked: Partial<Limits> = {},
): Limits {
  const { timeMs, memoryMb } = testLimits(request, policy);
  const usual = {
    ...policy.maximum,
    timeMs: policy.default.timeMs + 2 * timeMs,
    memoryMb: Math.max(policy.default.memoryMb, memoryMb),
  };
  return combine(combine(usual, asked, Math.max), policy.maximum, Math.min);
}
