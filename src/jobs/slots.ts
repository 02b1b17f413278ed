/**
 * Limits how many jobs are in the sandbox at once, and says how many to take from the queue.
 *
 * A small job runs in less time than its trips to the store, so more are taken than can run, and their trips
 * overlap. A long job would keep those from other processes, so one that has to wait is given back.
 */

/** Jobs that are taken for each slot, while they are quick. */
const LOOKAHEAD = 8;
const QUICK_MS = 50;
const LONGEST_WAIT_MS = LOOKAHEAD * QUICK_MS;

export class NoSlotError extends Error {
  override name = "NoSlotError";
}

export class Slots {
  readonly #size: number;
  readonly #setIntake: (jobs: number) => void;
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(size: number, setIntake: (jobs: number) => void) {
    this.#size = size;
    this.#free = size;
    this.#setIntake = setIntake;
  }

  /** Rejects with a `NoSlotError` if the turn does not come soon. */
  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#free > 0) this.#free--;
    else await this.#turn();
    const startedAt = performance.now();
    try {
      return await work();
    } finally {
      this.#setIntake(performance.now() - startedAt < QUICK_MS ? this.#size * LOOKAHEAD : this.#size);
      const [next] = this.#waiting;
      if (next) next();
      else this.#free++;
    }
  }

  #turn(): Promise<void> {
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const admit = (): void => {
      this.#waiting.delete(admit);
      clearTimeout(timer);
      resolve();
    };
    const timer = setTimeout(() => {
      this.#waiting.delete(admit);
      this.#setIntake(this.#size);
      reject(new NoSlotError());
    }, LONGEST_WAIT_MS);
    this.#waiting.add(admit);
    return promise;
  }
}
