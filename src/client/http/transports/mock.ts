import { RequestError } from "../errors.ts";
import { withUrl } from "../response.ts";
import type { Transport } from "../types.ts";

/** Answers from a queue, and sends nothing. */
export class MockTransport implements Transport {
  readonly requests: Request[] = [];
  readonly #queue: (Response | Error)[] = [];

  /** Each request takes the next of these: a response is given, and an error is thrown. */
  enqueue(...answers: (Response | Error)[]): this {
    this.#queue.push(...answers);
    return this;
  }

  async send(request: Request): Promise<Response> {
    this.requests.push(request);
    const answer = this.#queue.shift() ?? new RequestError(request, "found the mock's queue empty");
    if (answer instanceof Response) return withUrl(answer, request.url);
    throw answer;
  }
}
