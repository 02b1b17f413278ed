import { pino } from "pino";
import { readConfig } from "../../src/config.ts";
import { check } from "../../src/schemas/issues.ts";
import { problemIdSchema } from "../../src/schemas/problem.ts";
import { openStorage } from "../../src/storage/storage.ts";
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
  const config = readConfig(process.env);
  const storage = await openStorage(config, pino({ enabled: false }));
  try {
    const { created, summary } = await storage.problems.put(id, problem);
    const size = `tests: ${summary.testCount}, points: ${summary.maxScore}`;
    const place = storage.redis ? "Redis" : config.dataDirectory;
    console.log(`${created ? "Stored" : "Replaced"} the problem "${id}" (${size}) in ${place}`);
  } finally {
    await storage.close();
  }
}
