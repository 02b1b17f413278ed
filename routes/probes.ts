import { z } from "zod";
import { Refusal } from "../src/errors/refusal.ts";
import { errorBodySchema } from "../src/schemas/issues.ts";
import type { Service } from "../src/service/service.ts";
import type { App } from "./app-type.ts";
import { EVERYONE } from "./privileges.ts";

const probe = { config: { access: EVERYONE, rateLimit: false }, logLevel: "warn" } as const;

export function probeRoutes(app: App, { sandbox, checkStorage, wallGaps }: Service): void {
  app.get(
    "/health",
    {
      ...probe,
      schema: {
        summary: "Whether the process answers",
        tags: ["operating"],
        response: { 200: z.object({ status: z.literal("ok") }) },
      },
    },
    () => ({ status: "ok" as const }),
  );

  const wall = { complete: wallGaps.length === 0, gaps: wallGaps };
  const readiness = z.object({
    status: z.literal("ready"),
    workers: z.int(),
    busy: z.int(),
    queued: z.int(),
    wall: z.object({
      complete: z.boolean().describe("Whether the kernel confines the workers in full."),
      gaps: z.array(z.string()).describe("What is missing, and why."),
    }),
  });
  app.get(
    "/ready",
    {
      ...probe,
      schema: {
        summary: "Whether it can take work",
        tags: ["operating"],
        response: { 200: readiness, 503: errorBodySchema },
      },
    },
    async () => {
      await checkStorage();
      const { workerIds, busy, queued } = sandbox.state;
      if (workerIds.length === 0) throw new Refusal("unavailable", "No worker is running.");
      return { status: "ready" as const, workers: workerIds.length, busy, queued, wall };
    },
  );
}
