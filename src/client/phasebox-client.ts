import type { RunResult } from "../../sandbox/run.ts";
import type { GradeFormat, GradeRequest } from "../schemas/grade.ts";
import type { RunRequest } from "../schemas/run.ts";
import type { Runtimes } from "../schemas/runtimes.ts";
import { type CallOptions, type ClientOptions, Connection } from "./connection.ts";
import { type Graded, type GradeOptions, gradingCall } from "./grading.ts";
import { Jobs } from "./jobs.ts";
import { Problems } from "./problems.ts";

/** A Phasebox service, as typed calls. Only the schemas' types are imported: the service does the checking. */
export class PhaseboxClient {
  readonly problems: Problems;
  readonly jobs: Jobs;
  readonly #connection: Connection;

  constructor(options: ClientOptions) {
    this.#connection = new Connection(options);
    this.problems = new Problems(this.#connection);
    this.jobs = new Jobs(this.#connection);
  }

  /** A program that fails is a result too: see its `status`. */
  run(request: RunRequest, { signal }: CallOptions = {}): Promise<RunResult> {
    return this.#connection.call({ method: "POST", path: "/run", body: request, signal });
  }

  grade<Format extends GradeFormat = "json">(
    request: GradeRequest,
    options: GradeOptions<Format> = {},
  ): Promise<Graded<Format>> {
    return this.#connection.call(gradingCall("/grade", request, options));
  }

  /** The service's languages and limits. */
  runtimes({ signal }: CallOptions = {}): Promise<Runtimes> {
    return this.#connection.call({ method: "GET", path: "/runtimes", signal });
  }
}
