import type { DatabaseSync } from "node:sqlite";
import { inTransaction } from "../storage/database.ts";
import { decodeProblem, encodeProblem, type ProblemStore, summarize } from "./store.ts";

export function sqliteProblemStore(database: DatabaseSync): ProblemStore {
  const insert = database.prepare("INSERT INTO problems (id, summary, document) VALUES (?, ?, ?)");
  const select = database.prepare("SELECT document FROM problems WHERE id = ?");
  const selectAll = database.prepare("SELECT summary FROM problems ORDER BY id");
  const remove = database.prepare("DELETE FROM problems WHERE id = ?");
  return {
    async put(id, problem) {
      const [summary, document] = [summarize(id, problem), encodeProblem(problem)];
      return inTransaction(database, () => {
        const created = remove.run(id).changes === 0;
        insert.run(id, JSON.stringify(summary), document);
        return { created, summary };
      });
    },
    async get(id) {
      const row = select.get(id);
      return row && decodeProblem(row.document as string);
    },
    list: async () => selectAll.all().map(({ summary }) => JSON.parse(summary as string)),
    delete: async (id) => remove.run(id).changes > 0,
  };
}
