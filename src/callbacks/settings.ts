import { z } from "zod";
import { type Environment, readSetting, wholeNumber } from "../settings.ts";
import { type Credentials, readCredentials } from "./credentials.ts";
import { type HostPattern, parseHostPattern } from "./hosts.ts";
import { isSecret } from "./signature.ts";

export interface CallbackSettings {
  hosts: HostPattern[];
  secrets: string[];
  credentials: Credentials[];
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

export function readCallbackSettings(environment: Environment): CallbackSettings {
  const read = <Value>(name: string, schema: z.ZodType<Value>): Value =>
    readSetting(environment, `PHASEBOX_CALLBACK_${name}`, schema);
  const retrySeconds = read("RETRY_SECONDS", listOf(wholeNumber(0, 604_800)).default(RETRY_SECONDS));
  return {
    hosts: read("HOSTS", listOf(host).default([])),
    secrets: read("SECRET", listOf(secret).default([])),
    credentials: readCredentials(read("AUTH", z.string().default("{}"))),
    retryDelaysMs: retrySeconds.map((seconds) => seconds * 1_000),
    timeoutMs: 1_000 * read("TIMEOUT_SECONDS", wholeNumber(1, 300).default(15)),
  };
}
