import { checkCount } from "../options.ts";
import { outcomeOf, settle } from "../outcome.ts";
import type { Plugin } from "../types.ts";

export interface Journal {
  addSuccess(request: Request, response: Response): void;
  addFailure(request: Request, error: unknown): void;
}

export interface JournalEntry {
  request: Request;
  response?: Response;
  error?: unknown;
}

/** Keeps the latest entries, oldest first. They are the messages themselves, with nothing redacted. */
export class MemoryJournal implements Journal {
  readonly entries: JournalEntry[] = [];
  readonly #capacity: number;

  constructor(capacity = 100) {
    checkCount("capacity", capacity);
    this.#capacity = capacity;
  }

  addSuccess(request: Request, response: Response): void {
    this.#add({ request, response });
  }

  addFailure(request: Request, error: unknown): void {
    this.#add({ request, error });
  }

  #add(entry: JournalEntry): void {
    if (this.entries.push(entry) > this.#capacity) this.entries.shift();
  }
}

export function historyPlugin(journal: Journal): Plugin {
  return async (request, next) => {
    const outcome = await outcomeOf(next(request));
    if (outcome.failed) journal.addFailure(request, outcome.error);
    else journal.addSuccess(request, outcome.response);
    return settle(outcome);
  };
}
