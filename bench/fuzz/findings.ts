/** What a fuzzer has seen. */
export class Findings {
  readonly outcomes: Record<string, number> = {};
  readonly faults: string[] = [];

  /** `work` names the outcome for this input, or throws if that is a fault. */
  async attempt(input: string, work: () => string | Promise<string>): Promise<void> {
    try {
      const outcome = await work();
      this.outcomes[outcome] = (this.outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      this.faults.push(`${input}\n  ${(error as Error).message}`);
    }
  }
}
