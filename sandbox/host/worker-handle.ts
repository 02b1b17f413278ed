/** The parent's end of one worker process. */
import type { ChildProcess } from "node:child_process";
import type { LimitName } from "../ending.ts";
import type { Limits } from "../limits.ts";
import { jointLimits, type Spending } from "./budget.ts";
import { WorkerLostError } from "./errors.ts";
import type { Order, Reply, Report, RunOrder, Typed } from "./protocol.ts";
import { ReplyDraft } from "./replies.ts";
import { type Watch, watch } from "./watchdog.ts";

/** What V8 prints when it aborts a process over an allocation that it cannot refuse politely. */
const OUT_OF_MEMORY = /out of memory|invalid (?:size|array length|table size)|allocation failed|is_heap_oom/i;
const LAST_WORDS_LENGTH = 16 * 1024;
const START_MS = 30_000;

/** Follows a live run. */
export interface Follower {
  output(bytes: Uint8Array): void;
  /** The run stands still until `supply` is called. */
  waiting(patienceMs: number): void;
}

export interface Assignment {
  submission: object;
  /** Stands for the order's interactor, as `submission` does for its program. */
  interactor?: object;
  signal?: AbortSignal | undefined;
  follower?: Follower;
}

interface ActiveRun {
  limits: Limits;
  draft: ReplyDraft;
  follower: Follower | undefined;
  /** For input, with no watch kept. */
  isWaiting?: boolean;
  startedAt: number;
  /** Nothing, for a cancelled run. */
  resolve(result: Reply | undefined): void;
  reject(error: Error): void;
}

export class WorkerHandle {
  readonly ready: Promise<void>;
  readonly exited: Promise<void>;
  /** The submission whose isolate the worker has kept, if any. */
  loaded: object | undefined;
  alive = true;

  readonly #child: ChildProcess;
  #loadedInteractor: object | undefined;
  #run: ActiveRun | undefined;
  #watch: Watch | undefined;
  #lastWords = "";
  #overrun: { limit: LimitName; spent: Spending } | undefined;

  constructor(child: ChildProcess) {
    this.#child = child;
    const ready = Promise.withResolvers<void>();
    const exited = Promise.withResolvers<void>();
    this.ready = ready.promise;
    this.exited = exited.promise;
    this.#child.stderr?.on("data", (data: Buffer) => {
      this.#lastWords = (this.#lastWords + data).slice(0, LAST_WORDS_LENGTH);
    });
    this.#child.on("message", (report: Report) =>
      report.type === "ready" ? ready.resolve() : this.#receive(report),
    );
    this.#child.on("error", (error) => this.#abandon(error.message));
    const patience = setTimeout(() => this.#abandon("It took too long to start."), START_MS);
    const endWait = (): void => clearTimeout(patience);
    this.ready.then(endWait, endWait);
    this.#child.on("exit", () => {
      this.alive = false;
    });
    // Unlike "exit", this comes after the last output that the worker sent.
    this.#child.on("close", (code, signal) => {
      this.alive = false;
      this.loaded = undefined;
      const lost = new WorkerLostError(
        `A worker ended with ${signal ?? `code ${code}`}. ${this.#lastWords}`.trim(),
      );
      ready.reject(lost);
      this.#settleAfterExit(lost);
      exited.resolve();
    });
  }

  get pid(): number {
    return this.#child.pid ?? 0;
  }

  /** Whether the run in progress has lasted so long. The first loading of its language is not counted. */
  hasRunFor(milliseconds: number): boolean {
    return this.#run !== undefined && (this.#watch?.hasLasted(milliseconds) ?? false);
  }

  async run(order: RunOrder, { submission, interactor, signal, follower }: Assignment): Promise<Reply> {
    if (!this.alive) throw new WorkerLostError("A worker ended between two runs.");
    const { promise, resolve, reject } = Promise.withResolvers<Reply | undefined>();
    const { limits } = order.input;
    this.#run = {
      limits: order.interactor ? jointLimits(limits, order.interactor.input.limits) : limits,
      draft: new ReplyDraft(order),
      follower,
      startedAt: performance.now(),
      resolve,
      reject,
    };
    const isLoaded = this.loaded === submission && this.#loadedInteractor === interactor;
    this.#send(isLoaded ? withoutPrograms(order) : order);
    this.loaded = submission;
    this.#loadedInteractor = interactor;
    const cancel = (): void => this.#send({ type: "stop" });
    signal?.addEventListener("abort", cancel);
    this.#watchRun(this.#run);
    try {
      return (await promise) ?? Promise.reject(signal?.reason);
    } finally {
      this.#endWatch();
      signal?.removeEventListener("abort", cancel);
      this.#run = undefined;
    }
  }

  /** The wall limit starts anew. */
  supply(typed: Typed): void {
    if (!this.#run) return;
    this.#run.isWaiting = false;
    this.#watchRun(this.#run);
    this.#send({ type: "input", ...typed });
  }

  /** Freezes the process where it is, for a run that cannot be made again. */
  pause(): void {
    this.#endWatch();
    this.#child.kill("SIGSTOP");
  }

  resume(): void {
    this.#child.kill("SIGCONT");
    if (this.#run && !this.#run.isWaiting && !this.#watch) this.#watchRun(this.#run);
  }

  unload(): void {
    this.loaded = undefined;
    this.#send({ type: "unload" });
  }

  kill(): void {
    this.alive = false;
    this.loaded = undefined;
    this.#child.kill("SIGKILL");
  }

  #endWatch(): void {
    this.#watch?.end();
    this.#watch = undefined;
  }

  #watchRun({ limits }: ActiveRun): void {
    this.#endWatch();
    this.#watch = watch(this.pid, limits, {
      timeIsUp: () => this.#send({ type: "stop", limit: "wallTime" }),
      overran: (limit, spent) => {
        this.#overrun ??= { limit, spent };
        this.kill();
      },
      froze: () => this.#abandon("It had stopped answering."),
    });
  }

  #watchLoading(): void {
    this.#endWatch();
    const patience = setTimeout(() => this.#abandon("It took too long to load a language."), START_MS);
    this.#watch = { hasLasted: () => false, end: () => clearTimeout(patience) };
  }

  #abandon(reason: string): void {
    this.#lastWords += reason;
    this.kill();
  }

  #send(order: Order): void {
    if (this.alive) this.#child.send(order);
  }

  #receive(report: Exclude<Report, { type: "ready" }>): void {
    const run = this.#run;
    if (report.type === "fault") {
      this.kill();
      run?.reject(new WorkerLostError(`A worker failed: ${report.message}`));
      return;
    }
    if (!run) return;
    switch (report.type) {
      case "loading":
        this.#watchLoading();
        break;
      case "loaded":
        this.#watchRun(run);
        break;
      case "waiting":
        run.isWaiting = true;
        this.#endWatch();
        run.follower?.waiting(report.patienceMs);
        break;
      case "output":
        run.draft.addOutput(report.bytes, report.side);
        run.follower?.output(report.bytes);
        break;
      case "done":
        run.follower?.output(report.bytes);
        if (!report.kept) this.loaded = undefined;
        if (report.spent) this.kill();
        run.resolve(run.draft.complete(report));
    }
  }

  #settleAfterExit(lost: WorkerLostError): void {
    const run = this.#run;
    if (!run) return;
    const limit = this.#overrun?.limit ?? (OUT_OF_MEMORY.test(this.#lastWords) ? "memoryMb" : undefined);
    if (!limit) {
      run.reject(lost);
      return;
    }
    const { cpuMs = 0, residentBytes = 0 } = this.#overrun?.spent ?? {};
    const wallMs = Math.round(performance.now() - run.startedAt);
    const usage = { steps: 0, cpuMs, wallMs, memoryKb: Math.max(0, residentBytes / 1024) };
    run.resolve(run.draft.completeAfterDeath(limit, usage));
  }
}

function withoutPrograms({ interactor, ...order }: RunOrder): RunOrder {
  return { ...order, program: undefined, interactor: interactor && { ...interactor, program: undefined } };
}
