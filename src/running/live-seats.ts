/** Bounds the live runs, as each one that waits holds a worker process. */
import type { Share } from "../../sandbox/host/scheduling/shares.ts";
import { Refusal } from "../errors/refusal.ts";

export interface LiveSettings {
  /** In the whole process. */
  runs: number;
  runsPerKey: number;
  idleMs: number;
}

/** How many named users it takes to fill their key's seats. */
const USERS_TO_FILL = 4;

export class LiveSeats {
  readonly #settings: LiveSettings;
  readonly #taken = new Set<Share>();

  constructor(settings: LiveSettings) {
    this.#settings = settings;
  }

  get size(): number {
    return this.#taken.size;
  }

  /** Gives the function that frees the seat. */
  take({ key, user }: Share): () => void {
    const { runs, runsPerKey } = this.#settings;
    const runsPerUser = user ? Math.ceil(runsPerKey / USERS_TO_FILL) : runsPerKey;
    const ofKey = [...this.#taken].filter((share) => share.key === key);
    if (ofKey.length >= runsPerKey) throw tooMany("caller", runsPerKey);
    if (ofKey.filter((share) => share.user === user).length >= runsPerUser)
      throw tooMany("user", runsPerUser);
    if (this.size >= runs)
      throw new Refusal("unavailable", "The service has no room for another live run. Try again shortly.");
    const seat = { key, user };
    this.#taken.add(seat);
    return () => void this.#taken.delete(seat);
  }
}

function tooMany(who: string, most: number): Refusal {
  return new Refusal(
    "rate_limited",
    `One ${who} may have ${most} live runs at once (PHASEBOX_LIVE_RUNS_PER_KEY). End one, or use POST /run.`,
  );
}
