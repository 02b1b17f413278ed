import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { Gate } from "../../../src/jobs/gate.ts";

it("never lets work in beside work that must be alone, in whatever order things end or fail", async () => {
  let mostTogether = 0;
  const works = fc.array(fc.record({ alone: fc.boolean(), fails: fc.boolean() }), { maxLength: 12 });
  const property = fc.asyncProperty(fc.scheduler(), works, async (scheduler, plan) => {
    const [gate, inside, companies] = [new Gate(), new Set(), []];
    const passes = plan.map((work) =>
      gate.pass(work.alone, async () => {
        companies.push([...inside.add(work)]);
        await scheduler.schedule(Promise.resolve());
        inside.delete(work);
        if (work.fails) throw new Error("failed");
      }),
    );
    const outcomes = await scheduler.waitFor(Promise.allSettled(passes));
    assert.deepEqual(
      outcomes.map(({ status }) => status === "rejected"),
      plan.map(({ fails }) => fails),
    );
    assert.ok(companies.every((company) => company.length === 1 || !company.some(({ alone }) => alone)));
    mostTogether = Math.max(mostTogether, ...companies.map(({ length }) => length));
  });
  await fc.assert(property, { seed: 7 });
  assert.ok(mostTogether > 1);
});
