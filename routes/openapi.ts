import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { VERSION } from "../src/version.ts";
import type { App } from "./app-type.ts";

/** Register before the routes that it should describe. */
export async function openApiRoutes(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: {
        title: "Phasebox",
        version: VERSION,
        description: "Runs and grades untrusted programs.",
        license: { name: "MIT", identifier: "MIT" },
      },
    },
    transform: jsonSchemaTransform,
  });
  await app.register(swaggerUi, { routePrefix: "/docs", theme: { title: "Phasebox API" } });
  app.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
}
