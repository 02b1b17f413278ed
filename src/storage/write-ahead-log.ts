import { type FileHandle, open } from "node:fs/promises";
import type { DatabaseSync } from "node:sqlite";

/** A checkpoint still holds up the event loop. Jobs rewrite the same few pages, so a rarer one is hardly longer. */
const CHECKPOINT_PAGES = 4_000;
/** The log shrinks back to this after a large job. */
const KEPT_BYTES = 32 * 1024 * 1024;

/**
 * Takes over from SQLite the flush that makes a commit outlast a power cut. SQLite would flush at every commit,
 * and hold up the event loop meanwhile. Here it happens on another thread, only where it is asked for, and once
 * for all the commits that are waiting. A commit that is not flushed still outlasts the death of the process.
 */
export class WriteAheadLog {
  readonly #file: FileHandle;
  #latest: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | undefined;

  private constructor(file: FileHandle) {
    this.#file = file;
  }

  static async of(database: DatabaseSync): Promise<WriteAheadLog> {
    database.exec(`PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
    database.exec(`PRAGMA journal_size_limit = ${KEPT_BYTES}`);
    // A read creates the log. SQLite keeps that file while the connection is open, and holds no lock on it.
    database.exec("SELECT count(*) FROM sqlite_schema");
    return new WriteAheadLog(await open(`${database.location()}-wal`, "r+"));
  }

  /** Resolves once every commit so far is on disk. A flush that has begun may have missed one, so it is not joined. */
  flush(): Promise<void> {
    if (this.#next) return this.#next;
    this.#next = this.#latest.then(() => {
      this.#next = undefined;
      return this.#file.datasync();
    });
    this.#latest = this.#next.catch(() => {});
    return this.#next;
  }

  async close(): Promise<void> {
    await this.#latest;
    await this.#file.close();
  }
}
