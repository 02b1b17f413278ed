/** A binary heap, with the least item first. */
export class Heap<Item> {
  readonly #items: Item[] = [];
  readonly #compare: (left: Item, right: Item) => number;

  constructor(compare: (left: Item, right: Item) => number) {
    this.#compare = compare;
  }

  get first(): Item | undefined {
    return this.#items[0];
  }

  add(item: Item): void {
    const items = this.#items;
    let index = items.length;
    for (; index > 0 && this.#compare(item, items[(index - 1) >> 1] as Item) < 0; index = (index - 1) >> 1) {
      items[index] = items[(index - 1) >> 1] as Item;
    }
    items[index] = item;
  }

  takeFirst(): void {
    const items = this.#items;
    const last = items[items.length - 1] as Item;
    if (--items.length === 0) return;
    let index = 0;
    for (let child = 1; child < items.length; index = child, child = 2 * child + 1) {
      if (child + 1 < items.length && this.#compare(items[child + 1] as Item, items[child] as Item) < 0)
        child++;
      if (this.#compare(last, items[child] as Item) <= 0) break;
      items[index] = items[child] as Item;
    }
    items[index] = last;
  }
}
