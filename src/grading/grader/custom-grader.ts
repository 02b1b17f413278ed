/** A problem's own grader: it reads a line such as `AC 10` for each item of a group, and prints one for the group. */
import type { Verdict } from "../../schemas/grade.ts";
import { exitOf, type JuryRunner } from "../validators/jury-runner.ts";
import { parseScore } from "../validators/protocol.ts";
import type { Mark } from "./default-grader.ts";

const CODES: Partial<Record<Verdict, string>> = {
  accepted: "AC",
  runtime_error: "RTE",
  memory_limit: "RTE",
  step_limit: "TLE",
  time_limit: "TLE",
};

export interface GraderFault {
  fault: string;
  diagnostics: string;
}

export class CustomGrader {
  readonly #runner: JuryRunner;
  readonly #answers = new Map<string, Mark | GraderFault>();

  constructor(runner: JuryRunner) {
    this.#runner = runner;
  }

  async grade(items: { verdict: Verdict; score: number }[], args: string[]): Promise<Mark | GraderFault> {
    const input = items.map(({ verdict, score }) => `${CODES[verdict] ?? "WA"} ${score}\n`).join("");
    const key = JSON.stringify([input, args]);
    const answer = this.#answers.get(key) ?? (await this.#run(input, args));
    this.#answers.set(key, answer);
    return answer;
  }

  close(): void {
    this.#runner.close();
  }

  async #run(input: string, args: string[]): Promise<Mark | GraderFault> {
    const run = await this.#runner.run({ args, readStdin: async () => Buffer.from(input) });
    const { code, summary, stdout, diagnostics } = await exitOf(run);
    if (code !== 0) return { fault: summary, diagnostics };
    const [, verdict, text = ""] = /^(AC|WA|RTE|TLE|MLE|OLE)\s+(\S+)$/.exec(stdout.trim()) ?? [];
    const score = parseScore(text);
    if (score === undefined)
      return { fault: "did not print a verdict and a score", diagnostics: stdout + diagnostics };
    return { isAccepted: verdict === "AC", score };
  }
}
