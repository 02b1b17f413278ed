/** The API of Judge0 CE 1.13.1. */
import { Submissions } from "../../src/compatibility/judge0/submissions.ts";
import type { Service } from "../../src/service/service.ts";
import type { App } from "../app-type.ts";
import { useJudge0Dialect } from "./dialect.ts";
import { informationRoutes } from "./information.ts";
import { submissionRoutes } from "./submissions.ts";

export async function judge0Routes(app: App, service: Service): Promise<void> {
  const submissions = new Submissions(service.jobs, service.limits, service.config.jobs.callbacks);
  await app.register(async (scope: App) => {
    useJudge0Dialect(scope);
    submissionRoutes(scope, service, submissions);
    informationRoutes(scope, service, submissions);
  });
}
