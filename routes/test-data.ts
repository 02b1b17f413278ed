import { z } from "zod";
import { errorBodySchema } from "../src/schemas/issues.ts";
import { dataRefSchema, digestSchema } from "../src/schemas/test-data.ts";
import type { Service } from "../src/service/service.ts";
import type { App } from "./app-type.ts";
import { adminsOnly } from "./privileges.ts";

export function testDataRoutes(app: App, { problems }: Service): void {
  app.put(
    "/test-data/:sha256",
    {
      config: { access: adminsOnly("upload test data"), takesBytes: true },
      schema: {
        summary: "Upload one test's input or answer",
        description:
          "The body is the text itself, in UTF-8. A test can then have the answer of this call as its `stdin` or `expectedStdout`.",
        tags: ["problems"],
        params: z.object({ sha256: digestSchema }),
        response: { 200: dataRefSchema(), default: errorBodySchema },
      },
    },
    ({ body, params }) => problems.putData((body as Buffer | undefined) ?? Buffer.alloc(0), params.sha256),
  );
}
