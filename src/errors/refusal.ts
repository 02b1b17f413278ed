export type RefusalCode =
  | "invalid_request"
  | "unauthorized"
  | "forbidden"
  | "not_found"
  | "too_large"
  | "rate_limited"
  | "unavailable";

export interface Issue {
  path: string;
  message: string;
}

/** A request that will not be carried out, with a message that is fit to show to whoever made it. */
export class Refusal extends Error {
  override name = "Refusal";
  readonly code: RefusalCode;
  readonly issues: Issue[] | undefined;

  constructor(code: RefusalCode, message: string, issues?: Issue[]) {
    super(message);
    this.code = code;
    this.issues = issues;
  }
}
