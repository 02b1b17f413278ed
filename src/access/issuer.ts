/** Checks JWTs against the keys that an OpenID issuer publishes. */
import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from "jose";
import type { Logger } from "pino";
import { z } from "zod";
import { Refusal } from "../errors/refusal.ts";
import { type Caller, callerId, digestOf } from "./caller.ts";
import { isSecureUrl } from "./loopback.ts";
import type { IssuerSettings } from "./settings.ts";

const DISCOVERY_TIMEOUT_MS = 5_000;
/** How long to wait after a discovery that failed. */
const REST_MS = 1_000;
const CLOCK_TOLERANCE_SECONDS = 5;

const discoverySchema = z.object({ issuer: z.string(), jwks_uri: z.string().refine(isSecureUrl) });

interface Discovery {
  /** As the issuer writes it in its tokens, which may differ from the setting by a final slash. */
  name: string;
  keys: JWTVerifyGetKey;
}

export class Issuer {
  readonly #settings: IssuerSettings;
  readonly #log: Logger;
  #discovery: Promise<Discovery> | undefined;

  constructor(settings: IssuerSettings, log: Logger) {
    this.#settings = settings;
    this.#log = log;
  }

  /** Rejects with a `Refusal`: `unauthorized` when the fault is the token's, else `unavailable`. */
  async identify(token: string): Promise<Caller> {
    const { audience, adminClaim } = this.#settings;
    this.#discovery ??= this.#discover().catch((error) => {
      setTimeout(() => (this.#discovery = undefined), REST_MS).unref();
      return this.#giveUp(error);
    });
    const { name, keys } = await this.#discovery;
    const { payload } = await jwtVerify(token, keys, {
      issuer: name,
      audience,
      requiredClaims: ["exp", "sub"],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((error: Error) => {
      throw error instanceof Refusal ? error : new Refusal("unauthorized", faultOf(error));
    });
    return {
      id: callerId("subject", digestOf(JSON.stringify([name, payload.sub]))),
      isAdmin: adminClaim !== undefined && valuesOf(payload, adminClaim.name).includes(adminClaim.value),
    };
  }

  async #discover(): Promise<Discovery> {
    const base = this.#settings.url.replace(/\/$/, "");
    const response = await fetch(`${base}/.well-known/openid-configuration`, {
      redirect: "error",
      signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS),
    });
    if (!response.ok) throw new Error(`Discovery was answered with ${response.status}`);
    const { issuer, jwks_uri } = discoverySchema.parse(await response.json());
    if (issuer.replace(/\/$/, "") !== base) throw new Error(`Discovery names another issuer, ${issuer}`);
    const published = createRemoteJWKSet(new URL(jwks_uri));
    const keys: JWTVerifyGetKey = (header, token) =>
      published(header, token).catch((error) =>
        fitsNoKey(error) ? Promise.reject(error) : this.#giveUp(error),
      );
    return { name: issuer, keys };
  }

  #giveUp(error: unknown): never {
    this.#log.error({ err: error }, "cannot get the keys of PHASEBOX_OIDC_ISSUER");
    throw new Refusal("unavailable", "The token cannot be checked, as its issuer's keys cannot be had.");
  }
}

function fitsNoKey(error: unknown): boolean {
  const kinds = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return kinds.some((kind) => error instanceof kind);
}

function faultOf(error: Error): string {
  if (error instanceof errors.JWTExpired) return "The token has expired.";
  if (error instanceof errors.JWTClaimValidationFailed)
    return `The token's "${error.claim}" claim is ${error.reason === "missing" ? "missing" : "not accepted"}.`;
  return "The token is not signed by this service's issuer.";
}

/** `name` is a claim, or a path such as `realm_access.roles`. */
function valuesOf(payload: JWTPayload, name: string): string[] {
  const claimed =
    payload[name] ??
    name.split(".").reduce<unknown>((parent, part) => (parent as JWTPayload)?.[part], payload);
  const isScopeList = typeof claimed === "string" && (name === "scope" || name === "scp");
  return isScopeList ? claimed.split(" ") : [claimed ?? []].flat().map(String);
}
