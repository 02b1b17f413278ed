/**
 * Decides who runs next. A free place goes to the share that has used the least time, and a run in such a regular
 * place is never interrupted.
 *
 * That alone would leave a short run waiting for a long one to end. So while the regular places are all held for
 * long, a share that has none may use one more, the trial place. A run that turns out to be long is evicted from
 * it as soon as another needs it, and starts again when its regular turn comes.
 */
import { SandboxClosedError } from "../errors.ts";
import type { Pool, PoolState } from "../pool.ts";
import type { WorkerHandle } from "../worker-handle.ts";
import type { Claim } from "./claim.ts";
import { Shares } from "./shares.ts";
import { WaitingRoom } from "./waiting-room.ts";

export interface SchedulerOptions {
  /** The number of regular places. */
  places: number;
  /** How many of them jobs may hold. */
  jobPlaces: number;
  /** How many requests may wait before some are refused. */
  queueLength: number;
  /** A run that takes longer than this is a long one. */
  trialMs: number;
}

export interface SchedulerState extends PoolState {
  /** Workers that are running a program. A live run's worker does not count while it waits. */
  busy: number;
}

/** How long back-to-back runs of a submission keep their place. */
const TURN_MS = 25;
/** While places change hands more often than this, waiting for one is quicker than starting another worker. */
const PATIENCE_MS = 50;
const RECHECK_MS = 10;
/** A worker that is compiling does not hear that its run is cancelled. After this long it is killed. */
const EVICTION_MS = 250;
/** When a job is told that it is being kept waiting. */
const DELAY_MS = 400;

interface Place {
  claim: Claim;
  since: number;
  stopCharging(): void;
  worker?: WorkerHandle;
  /** Only for a place that began as the trial place. */
  eviction?: AbortController;
}

export class Scheduler {
  readonly pool: Pool;
  readonly #options: SchedulerOptions;
  /** The waiting claims, and the one on trial, which keeps its position in case it is evicted. */
  readonly #lines = new Shares<Claim>();
  readonly #room: WaitingRoom<Place>;
  readonly #regular = new Set<Place>();
  #trial: Place | undefined;
  /** Regular places between two runs, by their submission. */
  readonly #kept = new Map<object, { place: Place; lapse: NodeJS.Immediate }>();
  /** Submissions that have had their trial. */
  readonly #knownLong = new WeakSet<object>();
  #recheck: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(pool: Pool, options: SchedulerOptions) {
    this.pool = pool;
    this.#options = options;
    this.#room = new WaitingRoom(options.queueLength);
  }

  get state(): SchedulerState {
    const { state } = this.pool;
    const busy = [...this.#regular, this.#trial].filter((place) => place?.worker).length;
    return { ...state, busy, queued: state.queued + this.#room.size };
  }

  /** Calls `work` with a worker, and again after an eviction. The work must end when its signal aborts. */
  async run<Result>(
    claim: Claim,
    work: (worker: WorkerHandle, signal: AbortSignal | undefined) => Promise<Result>,
  ): Promise<Result> {
    try {
      for (;;) {
        const place = this.#resumeTurn(claim.submission) ?? (await this.#waitForPlace(claim));
        const evicted = place.eviction?.signal;
        const signal =
          evicted && claim.signal ? AbortSignal.any([evicted, claim.signal]) : (evicted ?? claim.signal);
        try {
          place.worker ??= await claim.lender.acquire(claim.submission);
          return await work(place.worker, signal);
        } catch (error) {
          if (!evicted?.aborted) throw error;
          claim.admitted = true;
        } finally {
          this.#keepOrVacate(place, claim);
        }
      }
    } finally {
      this.#lines.delete(claim);
    }
  }

  /** Gives up the place that is being kept for a submission's next run, if there is one. */
  endTurn(submission: object): void {
    const place = this.#resumeTurn(submission);
    if (place) this.#vacate(place);
  }

  close(): Promise<void> {
    this.#closed = true;
    this.#room.clear(new SandboxClosedError());
    return this.pool.close();
  }

  #waitForPlace(claim: Claim): Promise<Place> {
    if (this.#closed) throw new SandboxClosedError();
    claim.signal?.throwIfAborted();
    const place = this.#room.enter(claim);
    this.#lines.add(claim);
    this.#dispatch();
    this.#room.makeRoomFor(claim);
    const { job, admitted = false } = claim;
    if (!job || !this.#room.has(claim)) return place;
    if (job.isGuest) void job.visitEnded.then(() => this.#dispatch());
    const timer = setTimeout(() => job.onDelay(admitted), DELAY_MS);
    return place.finally(() => clearTimeout(timer));
  }

  #dispatch(): void {
    while (this.#regular.size < this.#options.places) {
      const takesJobs = this.#placesOfJobs().length < this.#options.jobPlaces;
      const claim = this.#lines.next((claim) => (takesJobs || !claim.job) && this.#wantsRegularPlace(claim));
      if (!claim) break;
      this.#giveRegularPlace(claim);
    }
    if (this.#room.size > 0) this.#offerTrialPlace();
  }

  #wantsRegularPlace(claim: Claim): boolean {
    if (claim.job?.isGuest) return false;
    return this.#room.has(claim) || (this.#trial?.claim === claim && !this.#trial.eviction?.signal.aborted);
  }

  #giveRegularPlace(claim: Claim): void {
    const stopCharging = this.#lines.serve(claim.share);
    this.#lines.delete(claim);
    const trial = this.#trial;
    if (trial?.claim === claim) {
      // Its turn has come while it runs, so it simply runs on.
      trial.stopCharging();
      this.#trial = undefined;
      this.#regular.add(Object.assign(trial, { stopCharging }));
      return;
    }
    const place = { claim, since: performance.now(), stopCharging };
    this.#regular.add(place);
    this.#room.call(claim, place);
  }

  #offerTrialPlace(): void {
    const claim = this.#lines.nextUnserved(
      (claim) => claim.isRepeatable && !this.#knownLong.has(claim.submission) && this.#room.has(claim),
    );
    if (!claim) return;
    const now = performance.now();
    const obstacles = this.#regular.size < this.#options.places ? this.#placesOfJobs() : [...this.#regular];
    const isBlocked = obstacles.every(({ since }) => now - since >= PATIENCE_MS);
    if (isBlocked && !this.#trial) {
      const stopCharging = this.#lines.charge(claim.share);
      this.#trial = { claim, since: now, stopCharging, eviction: new AbortController() };
      this.#room.call(claim, this.#trial);
    } else if (isBlocked && this.#trial) this.#evictFor(claim, this.#trial);

    this.#recheck ??= setTimeout(() => {
      this.#recheck = undefined;
      this.#dispatch();
    }, RECHECK_MS);
  }

  #evictFor(challenger: Claim, place: Place): void {
    const { claim, worker, eviction } = place;
    if (!worker || eviction?.signal.aborted) return;
    const { trialMs } = this.#options;
    const isServed = ({ share }: Claim): boolean =>
      this.#regular.values().some(({ claim }) => claim.share.key === share.key);
    // A key that has regular places too makes way sooner, or naming many users would add to its share.
    const mustYield = isServed(claim) && !isServed(challenger);
    if (worker.hasRunFor(trialMs)) this.#knownLong.add(claim.submission);
    else if (!mustYield || !worker.hasRunFor(trialMs / 3)) return;
    eviction?.abort();
    setTimeout(() => this.#trial === place && worker.kill(), EVICTION_MS).unref();
  }

  #placesOfJobs(): Place[] {
    return [...this.#regular].filter(({ claim }) => claim.job);
  }

  /** A turn lapses unless the next run follows at once, so a submission that waits for something holds nobody up. */
  #keepOrVacate(place: Place, { submission, isLast }: Claim): void {
    const isOver =
      isLast || place.eviction || !place.worker?.alive || performance.now() - place.since > TURN_MS;
    if (isOver) this.#vacate(place);
    else this.#kept.set(submission, { place, lapse: setImmediate(() => this.endTurn(submission)) });
  }

  #resumeTurn(submission: object): Place | undefined {
    const kept = this.#kept.get(submission);
    this.#kept.delete(submission);
    clearImmediate(kept?.lapse);
    return kept?.place;
  }

  #vacate(place: Place): void {
    place.stopCharging();
    if (!this.#regular.delete(place)) this.#trial = undefined;
    if (place.worker) place.claim.lender.release(place.worker);
    this.#dispatch();
  }
}
