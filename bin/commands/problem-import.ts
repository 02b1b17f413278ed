import { pino } from "pino";
import { readConfig } from "../../src/config.ts";
import { check } from "../../src/schemas/issues.ts";
import { type Problem, type ProblemSummary, problemIdSchema } from "../../src/schemas/problem.ts";
import { openStorage } from "../../src/storage/storage.ts";
import { connect } from "../remote.ts";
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
  const client = await connect(options);
  const { summary, place } = client
    ? { summary: await client.problems.put(id, problem), place: options.url }
    : await storeLocally(id, problem);
  console.log(
    `Stored the problem "${id}" (tests: ${summary.testCount}, points: ${summary.maxScore}) in ${place}`,
  );
}

async function storeLocally(
  id: string,
  problem: Problem,
): Promise<{ summary: ProblemSummary; place: string }> {
  const config = readConfig(process.env);
  const storage = await openStorage(config, pino({ enabled: false }));
  try {
    const { created, summary } = await storage.problems.put(id, problem);
    const place = storage.redis ? "Redis" : config.dataDirectory;
    return { summary, place: created ? place : `${place}, over the earlier one` };
  } finally {
    await storage.close();
  }
}
