import { DEFAULT_LIMITS, type Limits } from "../sandbox/limits.ts";
import type { Runtimes } from "../src/schemas/runtimes.ts";

/** The service's own, or the built-in ones until it has answered. */
export function defaultLimits(runtimes: Runtimes | undefined, language: string): Limits {
  const limits = runtimes?.limits.default ?? DEFAULT_LIMITS;
  const steps = runtimes?.languages.find(({ id }) => id === language)?.defaultSteps;
  return { ...limits, steps: steps ?? limits.steps };
}
