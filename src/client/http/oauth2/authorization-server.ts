/** Speaks to the authorization server, through openid-client, which is loaded on first use. */
import type { Configuration, CustomFetch } from "openid-client";
import { discoverTransport } from "../discovery.ts";
import { HttpClientError, OAuth2Error } from "../errors.ts";
import { checkText, checkUrl } from "../options.ts";
import type { Transport } from "../types.ts";

export interface ServerOptions {
  /** The token endpoint is found from this by OpenID discovery, unless it is given too. */
  issuer?: string | URL;
  tokenEndpoint?: string | URL;
  clientId: string;
  clientSecret?: string;
  /** Default: `client_secret_basic` with a secret, and `none` without. */
  clientAuthentication?: "client_secret_basic" | "client_secret_post" | "client_secret_jwt" | "none";
  /** Allows plain HTTP to a server that is not on loopback. Default: false. */
  allowInsecure?: boolean;
  /** For the authorization server, whose requests do not pass the chain. Default: the discovered one. */
  transport?: Transport;
}

const CLIENT_AUTHENTICATIONS = {
  client_secret_basic: "ClientSecretBasic",
  client_secret_post: "ClientSecretPost",
  client_secret_jwt: "ClientSecretJwt",
  none: "None",
} as const;

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export class AuthorizationServer {
  readonly url: URL;
  readonly #options: ServerOptions;
  readonly #authentication: keyof typeof CLIENT_AUTHENTICATIONS;
  #configuration: Promise<Configuration> | undefined;

  constructor(options: ServerOptions) {
    const { issuer, tokenEndpoint, clientId, clientSecret, allowInsecure } = options;
    if (!tokenEndpoint && !issuer) throw new TypeError("OAuth2 needs an issuer or a tokenEndpoint.");
    this.url = checkUrl(tokenEndpoint ? "tokenEndpoint" : "issuer", tokenEndpoint || issuer || "");
    if (this.url.protocol === "http:" && !LOOPBACK.test(this.url.hostname) && !allowInsecure)
      throw new TypeError(
        `${this.url.origin} would get credentials unencrypted. Use HTTPS, or allowInsecure.`,
      );
    checkText("clientId", clientId);
    this.#authentication = options.clientAuthentication ?? (clientSecret ? "client_secret_basic" : "none");
    if (!Object.hasOwn(CLIENT_AUTHENTICATIONS, this.#authentication))
      throw new TypeError(
        `clientAuthentication must be one of ${Object.keys(CLIENT_AUTHENTICATIONS).join(", ")}.`,
      );
    if (this.#authentication !== "none") checkText("clientSecret", clientSecret ?? "");
    this.#options = options;
  }

  async grant(
    parameters: Record<string, string>,
  ): Promise<{ token: string; lifeSeconds: number | undefined }> {
    const { genericGrantRequest } = await import("openid-client");
    const { grant_type: type = "client_credentials", ...rest } = parameters;
    try {
      this.#configuration ??= this.#configure().catch((error) => {
        this.#configuration = undefined;
        throw error;
      });
      const answer = await genericGrantRequest(await this.#configuration, type, rest);
      if (!/^[!-~]+$/.test(answer.access_token)) throw new Error("the token is not fit for a header");
      return { token: answer.access_token, lifeSeconds: answer.expires_in };
    } catch (error) {
      throw await this.#explain(error as Failure);
    }
  }

  async #configure(): Promise<Configuration> {
    const openid = await import("openid-client");
    const { issuer, tokenEndpoint, clientId, clientSecret, transport = discoverTransport() } = this.#options;
    const authentication = openid[CLIENT_AUTHENTICATIONS[this.#authentication]](clientSecret);
    const send: CustomFetch = (url, init) => transport.send(new Request(url, init as RequestInit));
    const execute =
      this.url.protocol === "http:" || this.#options.allowInsecure ? [openid.allowInsecureRequests] : [];
    if (!tokenEndpoint)
      return openid.discovery(this.url, clientId, {}, authentication, {
        [openid.customFetch]: send,
        execute,
      });

    const server = { issuer: String(issuer ?? this.url.origin), token_endpoint: this.url.href };
    const configuration = new openid.Configuration(server, clientId, {}, authentication);
    configuration[openid.customFetch] = send;
    for (const extend of execute) extend(configuration);
    return configuration;
  }

  /** The library's own error is not passed on: it can hold the server's whole answer, tokens included. */
  async #explain(failure: Failure): Promise<Error> {
    if (failure.cause instanceof HttpClientError) return failure.cause;
    // A 401 with a challenge is reported before its body is read.
    const body =
      failure.response?.bodyUsed === false ? await failure.response.json().catch(() => null) : null;
    const { error, error_description } = (body ?? failure) as Failure;
    const reason = [error ?? failure.message, error_description].filter(Boolean).join(": ");
    return new OAuth2Error(`${this.url.origin} gave no token: ${reason}`, error);
  }
}

interface Failure extends Error {
  error?: string;
  error_description?: string;
  response?: Response;
}
