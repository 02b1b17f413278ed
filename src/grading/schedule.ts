/** Which tests run, and in what order. */
import type { Verdict } from "../schemas/grade.ts";
import type { Group, Rubric } from "../schemas/rubric.ts";
import { holdsBack } from "./judgement.ts";
import { membersOf, testName } from "./scoring.ts";

export class Schedule {
  /** Indexes of the tests as they are listed, except that those of a required group are brought forward. */
  readonly order: number[];
  readonly #rubric: Rubric;
  readonly #groups: Map<string | undefined, Group>;
  readonly #failedGroups = new Set<string | undefined>();
  #stoppedBy: string | undefined;

  constructor(rubric: Rubric) {
    this.#rubric = rubric;
    this.#groups = new Map(rubric.groups.map((group) => [group.name, group]));
    const members = membersOf(rubric);
    const order = new Set<number>();
    const placedGroups = new Set<string>();
    const placeGroup = (name: string): void => {
      if (placedGroups.has(name)) return;
      placedGroups.add(name);
      for (const index of members.get(name) ?? []) place(index);
    };
    const place = (index: number): void => {
      for (const name of this.#requirementsOf(index)) placeGroup(name);
      order.add(index);
    };
    for (const index of rubric.tests.keys()) place(index);
    this.order = [...order];
  }

  /** Whether the verdicts of these tests could cause this one to be skipped. */
  waitsFor(index: number, others: IteratorObject<number>): boolean {
    const { tests, stopOnFailure } = this.#rubric;
    const required = new Set<string | undefined>(this.#requirementsOf(index));
    return stopOnFailure || (required.size > 0 && others.some((other) => required.has(tests[other]?.group)));
  }

  reasonToSkip(index: number): string | undefined {
    if (this.#stoppedBy !== undefined) return `Not run, because "${this.#stoppedBy}" failed.`;
    const unmet = this.#requirementsOf(index).find((name) => this.#failedGroups.has(name));
    return unmet && `Not run, because the group "${unmet}" did not pass.`;
  }

  record(index: number, verdict: Verdict): void {
    const test = this.#rubric.tests[index];
    if (!test || !holdsBack(verdict)) return;
    this.#failedGroups.add(test.group);
    if (this.#rubric.stopOnFailure) this.#stoppedBy ??= testName(test, index);
  }

  #requirementsOf(index: number): string[] {
    return this.#groups.get(this.#rubric.tests[index]?.group)?.requires ?? [];
  }
}
