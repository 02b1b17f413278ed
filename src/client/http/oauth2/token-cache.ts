import { BoundedMap } from "../bounded-map.ts";
import { checkCount } from "../options.ts";
import type { Awaitable } from "../types.ts";

/** Keys are hashes, and hold no secret. The cache must forget a token when its time is up. */
export interface TokenCache {
  get(key: string): Awaitable<string | null | undefined>;
  set(key: string, token: string, lifeSeconds: number): unknown;
}

export class MemoryTokenCache implements TokenCache {
  readonly #entries: BoundedMap<{ token: string; expiresAt: number }>;

  constructor(capacity = 1_000) {
    checkCount("capacity", capacity);
    this.#entries = new BoundedMap(capacity);
  }

  get(key: string): string | undefined {
    const entry = this.#entries.get(key);
    return entry && entry.expiresAt > Date.now() ? entry.token : undefined;
  }

  set(key: string, token: string, lifeSeconds: number): void {
    this.#entries.set(key, { token, expiresAt: Date.now() + lifeSeconds * 1000 });
  }
}
