/** `node:test`: tests run one after another, once the code that declared them has run. */
import type { Failure } from "../checks.ts";
import { immediates, queueJob } from "../event-loop.ts";
import { append, chain, isPromise, OriginalPromise } from "../originals.ts";
import { Queue } from "../queue.ts";
import type { Assert } from "./assert.ts";

type Body = (context: object, done?: (error?: unknown) => void) => unknown;
type Mode = "skip" | "todo" | undefined;
type Report = (name: string, failure: Failure | undefined) => void;

const { assign } = Object;

/** A test or a suite. */
class Case {
  readonly children = new Queue<Case>();
  readonly hooks = {
    before: [] as Body[],
    after: [] as Body[],
    beforeEach: [] as Body[],
    afterEach: [] as Body[],
  };
  readonly name: string;
  readonly parent: Case | undefined;
  /** A suite's own body has run by the time that its turn comes. */
  body: Body | undefined;
  isSuite = true;
  mode: Mode;
  failure: Failure | undefined;
  /** Of a suite whose body is async. */
  declaring: unknown;
  ended: (() => void) | undefined;
  /** Stops waiting for the body or hook that is running. */
  interrupt: ((thrown: unknown) => void) | undefined;
  /** Settles when the children that have been declared so far have run. */
  draining: Promise<void> | undefined;

  constructor(name: string, parent?: Case) {
    this.name = parent?.name ? `${parent.name} > ${name}` : name;
    this.parent = parent;
  }
}

export class TestRunner {
  readonly module: unknown;
  readonly #assert: Assert;
  readonly #report: Report;
  readonly #finished: (() => void) | undefined;
  readonly #root = new Case("");
  /** The suite whose body is running. */
  #declaring = this.#root;
  #running: Case | undefined;
  #hasStarted = false;
  #unfinished = 0;

  constructor(assert: Assert, report: Report, finished?: () => void) {
    this.#assert = assert;
    this.#report = report;
    this.#finished = finished;
    const test = this.#declarer(false);
    const describe = this.#declarer(true);
    this.module = assign(test, { test, it: test, describe, suite: describe }, this.#hookAdders());
  }

  get isIdle(): boolean {
    return this.#unfinished === 0;
  }

  /** Puts an assertion's outcome down to the test that is running, if one is. */
  claim(failure: Failure | undefined): boolean {
    if (this.#running) this.#running.failure ??= failure;
    return this.#running !== undefined;
  }

  /** Fails the test that is running, if one is, with an error that nothing caught. */
  absorb(thrown: unknown): boolean {
    this.#running?.interrupt?.(thrown);
    return this.claim({ thrown });
  }

  #declarer(isSuite: boolean) {
    const declare =
      (mode: Mode) =>
      (...values: unknown[]) => {
        const parent = this.#declaring === this.#root ? (this.#running ?? this.#root) : this.#declaring;
        return this.#declare(parent, isSuite, mode, values);
      };
    return assign(declare(undefined), {
      skip: declare("skip"),
      todo: declare("todo"),
      only: declare(undefined),
    });
  }

  #hookAdders(owner?: Case) {
    const adder = (kind: keyof Case["hooks"]) => (hook: Body) =>
      append((owner ?? this.#declaring).hooks[kind], hook);
    return {
      before: adder("before"),
      after: adder("after"),
      beforeEach: adder("beforeEach"),
      afterEach: adder("afterEach"),
    };
  }

  /** The arguments are a name, options and a body, and each may be left out. */
  #declare(parent: Case, isSuite: boolean, mode: Mode, values: unknown[]): Promise<void> {
    let body: Body | undefined;
    let options: { skip?: unknown; todo?: unknown } | undefined;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (typeof value === "function") body = value as Body;
      else if (typeof value === "object" && value !== null)
        options = assign({ skip: false, todo: false }, value);
    }
    const declared = new Case(
      typeof values[0] === "string" ? values[0] : body?.name || "<anonymous>",
      parent,
    );
    declared.mode = mode ?? (options?.skip ? "skip" : options?.todo ? "todo" : parent.mode);
    declared.isSuite = isSuite;
    if (!isSuite) declared.body = body;
    else if (declared.mode !== "skip") this.#collect(declared, body);
    parent.children.add(declared);
    this.#unfinished++;
    if (parent === this.#root) this.#startSoon();
    else if (!parent.isSuite) void this.#drain(parent);
    return new OriginalPromise((resolve) => {
      declared.ended = resolve;
    });
  }

  #collect(suite: Case, body: Body | undefined): void {
    const outer = this.#declaring;
    this.#declaring = suite;
    try {
      suite.declaring = body?.({ name: suite.name });
    } catch (thrown) {
      suite.failure = { thrown };
    }
    this.#declaring = outer;
  }

  #startSoon(): void {
    if (this.#hasStarted) return;
    this.#hasStarted = true;
    this.#unfinished++;
    const root = this.#root;
    queueJob(async () => {
      await this.#runHooks(root, root.hooks.before);
      // A top-level `await test(...)` is followed by more tests, so the end is only known a turn later.
      do {
        await this.#drain(root);
        await new OriginalPromise<void>((resolve) => immediates.add(resolve));
      } while (root.children.length > 0);
      await this.#runHooks(root, root.hooks.after);
      if (root.failure) this.#report("hook", root.failure);
      this.#hasStarted = false;
      this.#unfinished--;
      if (root.children.length > 0) this.#startSoon();
      else this.#finished?.();
    });
  }

  #drain(parent: Case): Promise<void> {
    parent.draining ??= (async () => {
      await undefined;
      for (let child = parent.children.take(); child; child = parent.children.take()) await this.#run(child);
      parent.draining = undefined;
    })();
    return parent.draining;
  }

  async #run(current: Case): Promise<void> {
    const { isSuite, hooks, parent } = current;
    if (current.mode !== "skip") {
      const outer = this.#running;
      if (isSuite) await this.#attempt(current, () => current.declaring);
      else {
        this.#running = current;
        await this.#runEachHooks(current, parent, "beforeEach");
      }
      await this.#runHooks(current, hooks.before);
      if (current.body && !current.failure) await this.#attempt(current, current.body);
      await this.#drain(current);
      await this.#runHooks(current, hooks.after);
      if (!isSuite) await this.#runEachHooks(current, parent, "afterEach");
      this.#running = outer;
    }
    if (!current.mode && (!isSuite || current.failure)) this.#report(current.name, current.failure);
    this.#unfinished--;
    current.ended?.();
  }

  /** Outer hooks come first before a test, and last after it. */
  async #runEachHooks(test: Case, owner: Case | undefined, kind: "beforeEach" | "afterEach"): Promise<void> {
    if (!owner) return;
    if (kind === "beforeEach") await this.#runEachHooks(test, owner.parent, kind);
    await this.#runHooks(test, owner.hooks[kind]);
    if (kind === "afterEach") await this.#runEachHooks(test, owner.parent, kind);
  }

  async #runHooks(current: Case, hooks: Body[]): Promise<void> {
    for (let index = 0; index < hooks.length; index++) await this.#attempt(current, hooks[index] as Body);
  }

  /** A body with a second parameter ends by calling it. */
  async #attempt(current: Case, body: Body): Promise<void> {
    const context = this.#contextOf(current);
    try {
      await new OriginalPromise<void>((resolve, reject) => {
        current.interrupt = reject;
        const takesCallback = body.length >= 2;
        const pending = takesCallback
          ? body(context, (error) => (error ? reject(error) : resolve()))
          : body(context);
        if (isPromise(pending)) chain(pending, () => takesCallback || resolve(), reject);
        else if (!takesCallback) resolve();
      });
    } catch (thrown) {
      current.failure ??= { thrown };
    }
  }

  #contextOf(current: Case): object {
    const mark = (mode: Mode) => (): void => {
      current.mode = mode;
    };
    return {
      name: current.name,
      assert: this.#assert,
      test: (...values: unknown[]) => this.#declare(current, false, undefined, values),
      skip: mark("skip"),
      todo: mark("todo"),
      diagnostic(): void {},
      ...this.#hookAdders(current),
    };
  }
}
