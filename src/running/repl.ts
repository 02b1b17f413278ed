/** Entries that build on each other, in one isolate. */
import type { Session } from "../../sandbox/host/session.ts";
import type { RunInput, RunResult } from "../../sandbox/run.ts";
import { resolveLimits } from "../schemas/limits.ts";
import type { CheckedRunRequest } from "../schemas/run.ts";
import { drawSeed, type Runner } from "./runner.ts";

export class Repl {
  readonly #session: Session;
  readonly #input: RunInput;
  /** The entries that made the present state. */
  readonly #history: RunInput[] = [];

  constructor(runner: Runner, { language, files, args, seed = drawSeed(), limits }: CheckedRunRequest) {
    this.#session = runner.sandbox.open({ language, code: "", files, repl: true });
    this.#input = { stdin: "", args, seed, limits: resolveLimits(limits, runner.limits, language) };
  }

  async evaluate(entry: string): Promise<RunResult> {
    // A time or memory limit takes the isolate with it. Runs repeat exactly, so the state can be made again.
    if (!this.#session.isLoaded) for (const earlier of this.#history) await this.#session.run(earlier);
    const input = { ...this.#input, entry, seed: this.#input.seed + this.#history.length };
    const result = await this.#session.run(input);
    if (this.#session.isLoaded) this.#history.push(input);
    return result;
  }
}
