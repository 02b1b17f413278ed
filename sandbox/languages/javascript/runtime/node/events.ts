import { EventEmitter } from "events/events.js";
import { lazily } from "../../../../guest/lazily.ts";
import { Queue } from "../queue.ts";
import { MACHINERY } from "../run.ts";
import type { Abortable } from "./abortable.ts";

type Step<Item> = IteratorResult<Item, undefined>;

/** An emitter that is the runtime's own, and so no result of the program's. */
export class Machine extends EventEmitter {
  get [MACHINERY](): true {
    return true;
  }
}

/** Items that are pushed as they happen, for `for await` to take at its own pace. */
export class Feed<Item> implements AsyncIterableIterator<Item> {
  readonly #items = new Queue<Item>();
  readonly #takers = new Queue<(step: Step<Item> | Promise<never>) => void>();
  readonly #unsubscribe: () => void;
  #isOver = false;
  #failure: { error: unknown } | undefined;

  constructor(unsubscribe: () => void) {
    this.#unsubscribe = unsubscribe;
  }

  readonly push = (value: Item): void => {
    const taker = this.#takers.take();
    if (taker) taker({ value, done: false });
    else this.#items.add(value);
  };

  readonly end = (): void => {
    this.#isOver = true;
    this.#unsubscribe();
    while (this.#takers.length > 0) this.#takers.take()?.(this.#last());
  };

  readonly fail = (error: unknown): void => {
    this.#failure = { error };
    this.end();
  };

  next(): Promise<Step<Item>> {
    if (this.#items.length > 0) return Promise.resolve({ value: this.#items.take() as Item, done: false });
    return this.#isOver ? Promise.resolve(this.#last()) : new Promise((resolve) => this.#takers.add(resolve));
  }

  async return(): Promise<Step<Item>> {
    this.end();
    return { value: undefined, done: true };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #last(): Step<Item> | Promise<never> {
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure.error) : { value: undefined, done: true };
  }
}

type Options = Abortable & { close?: string[] };

/** `events.on`, which the browser build lacks. */
function on(emitter: EventEmitter, event: string, options: Options = {}): Feed<unknown[]> {
  const listener = (...values: unknown[]): void => feed.push(values);
  const feed: Feed<unknown[]> = new Feed(() => emitter.off(event, listener).off("error", feed.fail));
  emitter.on(event, listener).on("error", feed.fail);
  for (const closing of options.close ?? []) emitter.once(closing, feed.end);
  if (options.signal)
    lazily(import("./abortable.ts"))
      .abortable(options, () => () => {})
      .catch(feed.fail);
  return feed;
}

const { once: onceWithoutSignal } = EventEmitter;

function once(emitter: EventEmitter, event: string, options?: Abortable): Promise<unknown> {
  if (!options?.signal) return onceWithoutSignal(emitter, event);
  return lazily(import("./abortable.ts")).abortable(options, (resolve, reject) => {
    onceWithoutSignal(emitter, event).then(resolve, reject);
    return () => {};
  });
}

function setMaxListeners(count: number, ...emitters: EventEmitter[]): void {
  if (emitters.length === 0) EventEmitter.defaultMaxListeners = count;
  for (const emitter of emitters) emitter.setMaxListeners?.(count);
}

Object.assign(EventEmitter, {
  on,
  once,
  setMaxListeners,
  getMaxListeners: (emitter: EventEmitter) => emitter.getMaxListeners(),
  getEventListeners: (emitter: EventEmitter, event: string) => emitter.listeners(event),
});

export { EventEmitter };
