/** `PHASEBOX_CALLBACK_AUTH`: JSON that gives a receiver's host any of the HTTP client's ways to authenticate. */
import { z } from "zod";
import {
  authenticationPlugin,
  basicAuth,
  bearerAuth,
  headerAuth,
  oauth2Plugin,
  type Plugin,
  queryAuth,
  wsseAuth,
} from "../client/http/index.ts";
import { check } from "../schemas/issues.ts";
import { SettingError } from "../settings.ts";
import { type HostPattern, parseHostPattern } from "./hosts.ts";

export interface Credentials {
  host: HostPattern;
  plugins: Plugin[];
}

const NAME = "PHASEBOX_CALLBACK_AUTH";

const text = z.string();
const texts = z.record(text, text);
const user = { username: text, password: text };

const methodSchema = z.discriminatedUnion(
  "type",
  [
    z.strictObject({ type: z.literal("basic"), ...user }),
    z.strictObject({ type: z.literal("bearer"), token: text }),
    z.strictObject({ type: z.literal("header"), name: text, value: text }),
    z.strictObject({ type: z.literal("query"), parameters: texts }),
    z.strictObject({ type: z.literal("wsse"), ...user, hash: text.optional() }),
    z.strictObject({
      type: z.literal("oauth2"),
      issuer: text.optional(),
      tokenEndpoint: text.optional(),
      clientId: text,
      clientSecret: text.optional(),
      clientAuthentication: z
        .enum(["client_secret_basic", "client_secret_post", "client_secret_jwt", "none"])
        .optional(),
      grantParameters: texts.optional(),
      allowInsecure: z.boolean().optional(),
    }),
  ],
  "must be one of basic, bearer, header, query, wsse, oauth2",
);

function pluginFor(method: z.output<typeof methodSchema>): Plugin {
  switch (method.type) {
    case "basic":
      return authenticationPlugin(basicAuth(method.username, method.password));
    case "bearer":
      return authenticationPlugin(bearerAuth(method.token));
    case "header":
      return authenticationPlugin(headerAuth(method.name, method.value));
    case "query":
      return authenticationPlugin(queryAuth(method.parameters));
    case "wsse":
      return authenticationPlugin(wsseAuth(method.username, method.password, method.hash));
    case "oauth2":
      return oauth2Plugin(method);
  }
}

/** The most exact host comes first. */
export function readCredentials(json: string): Credentials[] {
  const exactness = ({ host: { host, port } }: Credentials): number =>
    (host.startsWith(".") ? host.length : 1_000) + (port === undefined ? 0 : 0.5);
  return Object.entries(parseObject(json))
    .map(([name, methods], index) => {
      const host = parseHostPattern(name);
      if (!host) throw new SettingError(`${NAME} has a key (number ${index + 1}) that is not a host`);
      try {
        return {
          host,
          plugins: [methods].flat().map((one) => pluginFor(check(methodSchema, one, "a method"))),
        };
      } catch (error) {
        throw new SettingError(`${NAME} is wrong for ${name}: ${(error as Error).message}`);
      }
    })
    .sort((left, right) => exactness(right) - exactness(left));
}

/** The parser's own message would quote the text, secrets and all. */
function parseObject(json: string): Record<string, unknown> {
  try {
    return z.record(text, z.unknown()).parse(JSON.parse(json));
  } catch {
    throw new SettingError(
      `${NAME} must be a JSON object such as {"example.org": {"type": "bearer", "token": "..."}}`,
    );
  }
}
