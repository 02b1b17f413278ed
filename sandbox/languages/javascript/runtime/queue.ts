interface Link<Item> {
  item: Item;
  next: Link<Item> | undefined;
}

/** First in, first out. An array's `shift` slows down with its length, and a program can replace it. */
export class Queue<Item> {
  length = 0;
  #first: Link<Item> | undefined;
  #last: Link<Item> | undefined;

  add(item: Item): void {
    const link = { item, next: undefined };
    if (this.#last && this.length > 0) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
    this.length++;
  }

  take(): Item | undefined {
    const link = this.#first;
    if (!link) return undefined;
    this.#first = link.next;
    this.length--;
    return link.item;
  }
}
