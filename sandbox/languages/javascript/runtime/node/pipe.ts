import { inputOutput, type Task } from "../event-loop.ts";
import { Queue } from "../queue.ts";
import { bytesOf, type Content, joined } from "./content.ts";
import type { Input } from "./input.ts";

const NOTHING = new Uint8Array(0);

/** Input that comes piece by piece. */
export class Pipe implements Input {
  readonly size = 0;
  isComplete = false;
  /** The piece that is being read, and those after it. */
  #current: Uint8Array = NOTHING;
  readonly #pieces = new Queue<Uint8Array>();
  readonly #watchers = new Map<Task, { untilComplete: boolean }>();
  readonly #block: () => void;

  /** `block` returns once it has had `write` or `end` called. */
  constructor(block: () => void) {
    this.#block = block;
  }

  get isWatched(): boolean {
    return this.#watchers.size > 0;
  }

  write(content: Content): void {
    if (content.length > 0) this.#pieces.add(bytesOf(content));
    this.#wake();
  }

  end(): void {
    this.isComplete = true;
    this.#wake();
  }

  takeArrived(): Content {
    const pieces = [this.#current];
    while (this.#pieces.length > 0) pieces.push(this.#pieces.take() as Uint8Array);
    this.#current = NOTHING;
    return joined(pieces);
  }

  takeRest(): Content {
    while (!this.isComplete) this.#block();
    return this.takeArrived();
  }

  take(length: number): Uint8Array {
    while (length > 0 && !this.#isReady) this.#block();
    const bytes = this.#current.length > 0 ? this.#current : (this.#pieces.take() ?? NOTHING);
    this.#current = length < bytes.length ? bytes.subarray(length) : NOTHING;
    return length < bytes.length ? bytes.subarray(0, length) : bytes;
  }

  watch(task: Task, untilComplete = false): void {
    this.#watchers.set(task, { untilComplete });
    this.#wake();
  }

  unwatch(task: Task): boolean {
    return this.#watchers.delete(task);
  }

  get #isReady(): boolean {
    return this.isComplete || this.#current.length + this.#pieces.length > 0;
  }

  #wake(): void {
    for (const [task, { untilComplete }] of this.#watchers) {
      if (!(untilComplete ? this.isComplete : this.#isReady)) continue;
      this.unwatch(task);
      inputOutput.add(task);
    }
  }
}
