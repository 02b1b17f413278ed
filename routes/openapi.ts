import swagger from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { VERSION } from "../src/environment/version.ts";
import type { App } from "./app-type.ts";
import { EVERYONE, withAccess } from "./privileges.ts";

/** Register before the routes that it should describe. */
export async function openApiRoutes(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: {
        title: "Phasebox",
        version: VERSION,
        description:
          "Runs and grades untrusted programs. On any request, a `Phasebox-User` header names the person behind a shared key, so that they get a fair part of its share of the workers.",
        license: { name: "MIT", identifier: "MIT" },
      },
      components: {
        securitySchemes: {
          bearer: {
            type: "http",
            scheme: "bearer",
            description: "A key, or a JWT from the service's issuer.",
          },
          basic: { type: "http", scheme: "basic", description: "Any user name, with a key as the password." },
          token: { type: "apiKey", in: "header", name: "X-Auth-Token", description: "As Judge0 has it." },
        },
      },
      // The empty one stands for a service that has no keys.
      security: [{ bearer: [] }, { basic: [] }, { token: [] }, {}],
    },
    transform(route) {
      const { url, schema } = jsonSchemaTransform(route);
      return { url, schema: route.route.config?.access?.isOpen ? { ...schema, security: [] } : schema };
    },
  });
  await withAccess(app, EVERYONE, (scope) =>
    scope.register(swaggerUi, { routePrefix: "/docs", theme: { title: "Phasebox API" } }),
  );
  app.get("/openapi.json", { config: { access: EVERYONE }, schema: { hide: true } }, () => app.swagger());
}
