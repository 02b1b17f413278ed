import type { Redis } from "ioredis";
import type { ProblemSummary } from "../schemas/problem.ts";
import type { Guard } from "../storage/redis.ts";
import { decodeProblem, encodeProblem, type ProblemStore, summarize } from "./store.ts";

/** Two hashes by id, so that a listing does not have to fetch the tests. */
const SUMMARIES = "phasebox:problems:summaries";
const DOCUMENTS = "phasebox:problems:documents";

export function redisProblemStore(redis: Redis, guard: Guard): ProblemStore {
  /** Gives how many fields the first command added or removed. */
  async function commit(transaction: ReturnType<Redis["multi"]>): Promise<number> {
    const replies = (await transaction.exec()) ?? [];
    for (const [error] of replies) if (error) throw error;
    return replies[0]?.[1] as number;
  }

  return {
    async put(id, problem) {
      const summary = summarize(id, problem);
      const transaction = redis
        .multi()
        .hset(SUMMARIES, id, JSON.stringify(summary))
        .hset(DOCUMENTS, id, encodeProblem(problem));
      return { created: (await guard(commit(transaction))) === 1, summary };
    },
    async get(id) {
      const document = await guard(redis.hget(DOCUMENTS, id));
      return document === null ? undefined : decodeProblem(document);
    },
    async list() {
      const summaries = (await guard(redis.hvals(SUMMARIES))).map((text): ProblemSummary => JSON.parse(text));
      return summaries.sort((left, right) => (left.id < right.id ? -1 : 1));
    },
    delete: async (id) => (await guard(commit(redis.multi().hdel(SUMMARIES, id).hdel(DOCUMENTS, id)))) === 1,
  };
}
