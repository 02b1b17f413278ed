import { readConfig } from "../../src/config.ts";
import { sqliteProblemStore } from "../../src/problems/sqlite-store.ts";
import { check } from "../../src/schemas/issues.ts";
import { problemIdSchema } from "../../src/schemas/problem.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { openProblem, type ProblemOptions } from "./problem-source.ts";

interface Options extends ProblemOptions {
  id?: string;
  print?: boolean;
}

export async function importProblem(path: string, options: Options): Promise<void> {
  const { name, problem } = await openProblem(path, options);
  if (options.print) {
    console.log(JSON.stringify(problem, null, 2));
    return;
  }
  const subject = options.id === undefined ? `Give --id, as the name ${JSON.stringify(name)}` : "--id";
  const id = check(problemIdSchema, options.id ?? name.replaceAll(" ", "-"), subject);
  const { dataDirectory } = readConfig(process.env);
  const database = await openDatabase(dataDirectory);
  try {
    const { created, summary } = await sqliteProblemStore(database).put(id, problem);
    const size = `tests: ${summary.testCount}, points: ${summary.maxScore}`;
    console.log(`${created ? "Stored" : "Replaced"} the problem "${id}" (${size}) in ${dataDirectory}`);
  } finally {
    database.close();
  }
}
