/** Requests and responses are behind getters, so that printing an error prints no credential. */
import { describeRequest } from "./request.ts";

/** The base of every error of the client. An abort is not one: it rejects with the signal's reason. */
export class HttpClientError extends Error {
  override name = "HttpClientError";
}

export class RequestError extends HttpClientError {
  override name = "RequestError";
  readonly #request: Request;

  constructor(request: Request, problem: string, options?: { cause?: unknown }) {
    super(`${describeRequest(request)} ${problem}`, options);
    this.#request = request;
  }

  get request(): Request {
    return this.#request;
  }
}

/** No answer came, or it broke off. */
export class NetworkError extends RequestError {
  override name = "NetworkError";
  /** The system's or the transport's name for the failure, such as `ECONNREFUSED`. */
  readonly code: string | undefined;

  constructor(request: Request, cause?: unknown) {
    const { message, code } = (cause ?? {}) as { message?: string; code?: string };
    super(request, `got no answer: ${message || code || "the connection failed"}`, { cause });
    this.code = code;
  }
}

export class LoopError extends RequestError {
  override name = "LoopError";
}

export class DecodingError extends RequestError {
  override name = "DecodingError";
}

export class RecordingNotFoundError extends RequestError {
  override name = "RecordingNotFoundError";
}

/** An answer came, and it counts as a failure. Its body is unread. */
export class HttpError extends RequestError {
  override name = "HttpError";
  readonly status: number;
  readonly #response: Response;

  constructor(request: Request, response: Response, problem?: string) {
    super(request, problem ?? `was answered with ${response.status} ${response.statusText}`.trimEnd());
    this.status = response.status;
    this.#response = response;
  }

  get response(): Response {
    return this.#response;
  }
}

/** 4xx. */
export class ClientError extends HttpError {
  override name = "ClientError";
}

/** 5xx. */
export class ServerError extends HttpError {
  override name = "ServerError";
}

/** A redirect that cannot be followed. */
export class RedirectionError extends HttpError {
  override name = "RedirectionError";
}

export class MultipleRedirectionError extends RedirectionError {
  override name = "MultipleRedirectionError";
}

export class CircularRedirectionError extends RedirectionError {
  override name = "CircularRedirectionError";
}

/** Discovery found no transport. */
export class NotFoundError extends HttpClientError {
  override name = "NotFoundError";
}

/** The authorization server gave no token. */
export class OAuth2Error extends HttpClientError {
  override name = "OAuth2Error";
  /** The server's word for it, such as `invalid_client`. */
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

export function errorForStatus(request: Request, response: Response): HttpError {
  return new (response.status >= 500 ? ServerError : ClientError)(request, response);
}
