import { timingSafeEqual } from "node:crypto";
import { type Caller, callerId, digestOf } from "./caller.ts";

/** Only digests are looked up and compared, so the time taken tells nothing of a key, not even its length. */
export class Keyring {
  readonly #entries = new Map<string, { digest: Buffer; caller: Caller }>();

  /** A key that is in both lists is an admin's. */
  constructor(apiKeys: string[], adminKeys: string[]) {
    for (const key of apiKeys) this.#add(key, false);
    for (const key of adminKeys) this.#add(key, true);
  }

  #add(key: string, isAdmin: boolean): void {
    const digest = digestOf(key);
    const id = callerId("key", digest);
    this.#entries.set(id, { digest, caller: { id, isAdmin } });
  }

  /** The first good key names the caller, and any admin key among them lends its rights, as Judge0's second header does. */
  identify(keys: string[]): Caller | undefined {
    const [first, ...others] = keys.flatMap((key) => this.#holderOf(key) ?? []);
    return first && others.some(({ isAdmin }) => isAdmin) ? { ...first, isAdmin: true } : first;
  }

  #holderOf(key: string): Caller | undefined {
    const digest = digestOf(key);
    const entry = this.#entries.get(callerId("key", digest));
    return entry && timingSafeEqual(entry.digest, digest) ? entry.caller : undefined;
  }
}
