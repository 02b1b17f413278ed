/** Validation failures in words that name the field and the mend. */
import { z } from "zod";
import { closestName } from "../../sandbox/guest/spelling.ts";
import { Refusal } from "../errors/refusal.ts";

/** A request with thousands of faults gets the first few. */
const SHOWN_ISSUES = 10;

export const errorBodySchema = z.object({
  error: z.object({
    code: z.string(),
    message: z.string(),
    issues: z.array(z.object({ path: z.string(), message: z.string() })).optional(),
  }),
});

export type ErrorBody = z.output<typeof errorBodySchema>;

const TYPE_NAMES: Record<string, string> = {
  int: "a whole number",
  array: "an array",
  object: "an object",
  record: "an object",
  boolean: "true or false",
};

const wording: z.core.$ZodErrorMap = (issue) => {
  if (issue.code === "invalid_type") {
    return issue.input === undefined
      ? "is required"
      : `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
  }
  if (issue.code === "invalid_value") return `must be one of ${issue.values.join(", ")}`;
  if (issue.code === "unrecognized_keys") {
    const known = Object.keys((issue.inst as Partial<z.ZodObject> | undefined)?.shape ?? {});
    return `has ${issue.keys
      .slice(0, SHOWN_ISSUES)
      .map((key) => unknownKey(key, known))
      .join(" and ")}`;
  }
  if (issue.code === "too_big")
    return `must ${sized(issue.origin, issue.inclusive === false ? "under" : "at most", issue.maximum)}`;
  if (issue.code === "too_small")
    return `must ${sized(issue.origin, issue.inclusive === false ? "over" : "at least", issue.minimum)}`;
  return undefined;
};

function unknownKey(key: string, known: string[]): string {
  const similar = closestName(key, known) ?? known.find((name) => name.startsWith(key));
  return `an unknown key ${JSON.stringify(key.slice(0, 100))}${similar ? ` (did you mean "${similar}"?)` : ""}`;
}

function sized(origin: string, bound: string, size: number | bigint): string {
  if (origin !== "array" && origin !== "string") return `be ${bound} ${size}`;
  return `have ${bound} ${size} ${origin === "array" ? "item" : "character"}${size === 1 ? "" : "s"}`;
}

/** Gives the checked value, or throws a `Refusal`. `subject` names the whole, as in "the body". */
export function check<Value>(schema: z.ZodType<Value>, value: unknown, subject: string): Value {
  const parsed = schema.safeParse(value, { error: wording });
  if (parsed.success) return parsed.data;
  const found = parsed.error.issues.slice(0, SHOWN_ISSUES);
  const issues = found.map(({ path, message }) => ({ path: z.core.toDotPath(path), message }));
  const message = issues.map((issue) => `${issue.path || subject} ${issue.message}`).join("; ");
  const isTooLarge = found.some((issue) => issue.code === "custom" && issue.params?.tooLarge);
  throw new Refusal(isTooLarge ? "too_large" : "invalid_request", message, issues);
}
