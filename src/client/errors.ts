import type { Issue, RefusalCode } from "../errors/refusal.ts";
import type { ErrorBody } from "../schemas/issues.ts";
import { HttpClientError } from "./http/errors.ts";
import { retryAfterMs } from "./http/plugins/retry.ts";

/** `unexpected_response` is for an answer that is not the service's, such as a gateway's. Later releases may add codes. */
export type ErrorCode = RefusalCode | "internal_error" | "unexpected_response" | (string & {});

/** An answer that is not a result. A verdict on a program is never one of these. */
export class PhaseboxError extends HttpClientError {
  override name = "PhaseboxError";
  readonly status: number;
  readonly code: ErrorCode;
  /** Which fields of the request are wrong. */
  readonly issues: Issue[];
  /** Finds the request in the service's log. */
  readonly requestId: string | undefined;
  /** The wait that a 429 or a 503 asks for. */
  readonly retryAfterMs: number | undefined;

  constructor(response: Response, { code, message, issues = [] }: ErrorBody["error"]) {
    super(message);
    this.status = response.status;
    this.code = code;
    this.issues = issues;
    this.requestId = response.headers.get("x-request-id") ?? undefined;
    this.retryAfterMs = retryAfterMs(response);
  }
}

/** 400 and 413. */
export class InvalidRequestError extends PhaseboxError {
  override name = "InvalidRequestError";
}

/** 401 and 403. */
export class AccessDeniedError extends PhaseboxError {
  override name = "AccessDeniedError";
}

/** 404. */
export class ResourceNotFoundError extends PhaseboxError {
  override name = "ResourceNotFoundError";
}

/** 429 and 503, once the retries are spent. */
export class BusyError extends PhaseboxError {
  override name = "BusyError";
}

const BY_STATUS: Record<number, typeof PhaseboxError> = {
  400: InvalidRequestError,
  401: AccessDeniedError,
  403: AccessDeniedError,
  404: ResourceNotFoundError,
  413: InvalidRequestError,
  429: BusyError,
  503: BusyError,
};

/** `body` is the parsed answer, if it was JSON. */
export function errorFrom(response: Response, body: unknown, call: string): PhaseboxError {
  const Kind = BY_STATUS[response.status] ?? PhaseboxError;
  const error = (body as Partial<ErrorBody> | null | undefined)?.error;
  if (typeof error?.code === "string" && typeof error.message === "string") return new Kind(response, error);

  const location = response.headers.get("location")?.split("?")[0];
  const problem = location ? `a redirect to ${location}` : "something that is not from Phasebox";
  const message = `${call} was answered with ${response.status} and ${problem}.`;
  return new Kind(response, { code: "unexpected_response", message });
}
