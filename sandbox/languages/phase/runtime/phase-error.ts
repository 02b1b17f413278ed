export type ErrorType =
  | "NameError"
  | "TypeError"
  | "ValueError"
  | "IndexError"
  | "ZeroDivisionError"
  | "RecursionError"
  | "EOFError"
  | "FileNotFoundError";

/** A program's own mistake. Phase cannot catch one, so it always ends the run. */
export class PhaseError extends Error {
  readonly type: ErrorType;
  readonly hint: string | undefined;

  constructor(type: ErrorType, cause: string, hint?: string) {
    super(cause);
    this.type = type;
    this.hint = hint;
  }
}

/** Its hint depends on the scope in which it happened, so that is worked out along with its position. */
export class UnboundName extends PhaseError {
  readonly unbound: string;

  constructor(name: string) {
    super("NameError", `The name ${excerpt(name)} is not defined.`);
    this.unbound = name;
  }
}

const LONGEST_EXCERPT = 60;

export function excerpt(text: string): string {
  return `'${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT).toWellFormed()}...` : text}'`;
}
