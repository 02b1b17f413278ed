import { createHash } from "node:crypto";
import { AuthorizationServer, type ServerOptions } from "./authorization-server.ts";
import { MemoryTokenCache, type TokenCache } from "./token-cache.ts";

export type GrantParameters = Readonly<Record<string, string>>;

export interface TokenOptions extends ServerOptions {
  /** Default: one of the plugin's own, in memory. */
  cache?: TokenCache;
}

interface Grant {
  host: string;
  parameters: GrantParameters;
}

/** For a token whose server does not say. */
const DEFAULT_LIFE_SECONDS = 1_800;

/** One client's tokens: cached, and fetched once however many requests want them. */
export class Tokens {
  readonly #server: AuthorizationServer;
  readonly #cache: TokenCache;
  readonly #client: unknown[];
  readonly #fetches = new Map<string, Promise<string>>();

  constructor(options: TokenOptions) {
    this.#server = new AuthorizationServer(options);
    this.#cache = options.cache ?? new MemoryTokenCache();
    this.#client = [this.#server.url, options.clientId, options.clientSecret];
  }

  async cached(grant: Grant): Promise<string | undefined> {
    return (await this.#cache.get(this.#keyOf(grant))) ?? undefined;
  }

  /** `refused` is not taken from the cache. If another request has replaced it already, nothing is fetched. */
  async obtain(grant: Grant, refused?: string): Promise<string> {
    const key = this.#keyOf(grant);
    const usable = async (): Promise<string | undefined> => {
      const token = await this.#cache.get(key);
      return token && token !== refused ? token : undefined;
    };
    const cached = await usable();
    if (cached) return cached;

    let fetching = this.#fetches.get(key);
    if (!fetching) {
      // A fetch may have ended while a slow cache was answering, so it is asked once more.
      fetching = usable()
        .then((token) => token ?? this.#fetch(key, grant))
        .finally(() => this.#fetches.delete(key));
      this.#fetches.set(key, fetching);
    }
    return fetching;
  }

  async #fetch(key: string, { parameters }: Grant): Promise<string> {
    const { token, lifeSeconds = DEFAULT_LIFE_SECONDS } = await this.#server.grant(parameters);
    if (lifeSeconds >= 1) await this.#cache.set(key, token, Math.floor(lifeSeconds));
    return token;
  }

  #keyOf({ host, parameters }: Grant): string {
    const sorted = Object.entries(parameters).sort(([left], [right]) => (left < right ? -1 : 1));
    return createHash("sha256")
      .update(JSON.stringify([this.#client, host, sorted]))
      .digest("hex");
  }
}
