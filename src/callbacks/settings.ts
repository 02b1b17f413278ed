import { z } from "zod";
import type { Plugin } from "../client/http/index.ts";
import { type Environment, readSetting, wholeNumber } from "../environment/variables.ts";
import { check } from "../schemas/issues.ts";
import { CREDENTIALS } from "./credentials.ts";
import { type HostSetting, type HostTable, readHostTable } from "./host-table.ts";
import { type HostPattern, parseHostPattern } from "./hosts.ts";
import { isSecret } from "./signature.ts";

export interface CallbackSettings {
  hosts: HostPattern[];
  secrets: string[];
  /** A host that has its own is never sent a signature by `secrets`. */
  hostSecrets: HostTable<string[]>;
  credentials: HostTable<Plugin[]>;
  /** The pause before each attempt after the first. */
  retryDelaysMs: number[];
  timeoutMs: number;
}

/** Ten attempts over about a day. */
const RETRY_SECONDS = [1, 5, 30, 120, 600, 1_800, 7_200, 21_600, 54_000];

function listOf<Item>(item: z.ZodType<Item, string>) {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item));
}

const host = z
  .string()
  .transform(parseHostPattern)
  .pipe(
    z.custom<HostPattern>(
      Boolean,
      "must list hosts, without http:// or a path, such as judge.example.org,*.example.com,127.0.0.1:8080",
    ),
  );

const secret = z
  .string()
  .refine(isSecret, "must be whsec_ and then 24 to 64 bytes in base64, as from: openssl rand -base64 32");

const HOST_SECRETS: HostSetting<string[]> = {
  name: "PHASEBOX_CALLBACK_HOST_SECRETS",
  example: '"whsec_..."',
  read(value) {
    const secrets = [value].flat();
    if (secrets.length === 0) throw new Error("the list of secrets is empty");
    return secrets.map((one) => check(secret, one, "a secret"));
  },
};

export function readCallbackSettings(environment: Environment): CallbackSettings {
  const read = <Value>(name: string, schema: z.ZodType<Value>): Value =>
    readSetting(environment, `PHASEBOX_CALLBACK_${name}`, schema);
  const retrySeconds = read("RETRY_SECONDS", listOf(wholeNumber(0, 604_800)).default(RETRY_SECONDS));
  return {
    hosts: read("HOSTS", listOf(host).default([])),
    secrets: read("SECRET", listOf(secret).default([])),
    hostSecrets: readHostTable(environment, HOST_SECRETS),
    credentials: readHostTable(environment, CREDENTIALS),
    retryDelaysMs: retrySeconds.map((seconds) => seconds * 1_000),
    timeoutMs: 1_000 * read("TIMEOUT_SECONDS", wholeNumber(1, 300).default(15)),
  };
}
