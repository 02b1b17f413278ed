/** Lets work through in order of arrival: side by side, or alone where it asks for that. */
export class Gate {
  readonly #inside = new Set<Promise<unknown>>();
  #lastAlone: Promise<unknown> = Promise.resolve();

  pass<Result>(alone: boolean, work: () => Promise<Result>): Promise<Result> {
    const result = (alone ? Promise.all(this.#inside) : this.#lastAlone).then(work);
    const leave = (): boolean => this.#inside.delete(left);
    const left: Promise<boolean> = result.then(leave, leave);
    this.#inside.add(left);
    if (alone) this.#lastAlone = left;
    return result;
  }
}
