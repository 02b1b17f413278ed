/**
 * One version of a large map. Most programs never look at a map again once they have updated it, and copying a path
 * for each update would keep the garbage collector busy in proportion to the map's size. So a run of updates, an
 * epoch, changes its own nodes in place, and each version that it passes notes how to undo one update. If such a
 * version is used after all, it gets a trie of its own, once, for what the path copy would have cost.
 */
import { Entry, find, put, remove, type Trie, walk } from "./hash-trie.ts";
import type { Value } from "./value.ts";

/** An epoch lasts for this many updates more than the map had keys, which bounds what an old version keeps alive. */
const SHORTEST_EPOCH = 64;

let epochs = 0;

export class TrieVersion {
  declare readonly count: number;
  /** Not to be trusted while there is a `newer` version. */
  declare private root: Trie;
  declare private readonly epoch: number;
  /** How many more updates may be made in place. None, once the nodes are shared. */
  declare private updatesLeft: number;
  declare private newer: TrieVersion | null;
  /** The entry that the update to this version wrote, and the one that it replaced. */
  declare private readonly written: Entry | null;
  declare private readonly replaced: Entry | null;

  private constructor(
    count: number,
    root: Trie,
    epoch: number,
    updatesLeft: number,
    written: Entry | null,
    replaced: Entry | null,
  ) {
    this.count = count;
    this.root = root;
    this.epoch = epoch;
    this.updatesLeft = updatesLeft;
    this.newer = null;
    this.written = written;
    this.replaced = replaced;
  }

  static empty(): TrieVersion {
    return new TrieVersion(0, [0, 0], 0, 0, null, null);
  }

  find(hash: number, key: Value): Entry | null {
    if (this.newer !== null) this.restore();
    return find(this.root, hash, key);
  }

  with(hash: number, key: Value, value: Value): TrieVersion {
    const old = this.find(hash, key);
    const entry = new Entry(hash, old === null ? key : old.key, value, null);
    const count = old === null ? this.count + 1 : this.count;
    if (this.updatesLeft === 0) {
      const epoch = ++epochs;
      return new TrieVersion(
        count,
        put(this.root, 0, entry, epoch),
        epoch,
        count + SHORTEST_EPOCH,
        null,
        null,
      );
    }
    const root = put(this.root, 0, entry, this.epoch);
    this.newer = new TrieVersion(count, root, this.epoch, this.updatesLeft - 1, entry, old);
    return this.newer;
  }

  without(hash: number, key: Value): TrieVersion {
    const old = this.find(hash, key);
    return old === null
      ? this
      : new TrieVersion(this.count - 1, remove(this.shared(), 0, old), 0, 0, null, null);
  }

  /** Gives each entry in turn, then null. */
  entries(): () => Entry | null {
    if (this.newer !== null) this.restore();
    return walk(this.shared());
  }

  /** The trie, which nothing will change from now on. */
  private shared(): Trie {
    this.updatesLeft = 0;
    return this.root;
  }

  private restore(): void {
    const passed: TrieVersion[] = [];
    let newer: TrieVersion = this;
    for (; newer.newer !== null; newer = newer.newer) passed.push(newer);
    for (const version of passed.reverse()) {
      const { written, replaced } = newer;
      const root = newer.shared();
      version.root = replaced ? put(root, 0, replaced, ++epochs) : remove(root, 0, written as Entry);
      version.newer = null;
      version.updatesLeft = 0;
      newer = version;
    }
  }
}
