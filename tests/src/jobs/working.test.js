/** How jobs are worked off, alike on both stores. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { WorkerLostError } from "../../../sandbox/host/errors.ts";
import { assertMatches } from "../../support/cases.js";
import { describeBothStores, jobsOf, sleeper } from "../../support/jobs.js";
import { eventually, startApp } from "../../support/service.js";

const RUN = { run: { code: "prn 1" } };
const IDLE = { PHASEBOX_JOB_CONCURRENCY: "0" };

describeBothStores((newStore) => {
  async function start(settings) {
    const started = await startApp({ PHASEBOX_WORKERS: "1", ...settings });
    return { ...started, ...jobsOf(started.http) };
  }

  it("lets one process take jobs, within its bound, and another run them", async () => {
    const store = await newStore();
    const api = await start({ ...store, ...IDLE, PHASEBOX_JOB_QUEUE_LENGTH: "4" });
    for (const id of ["kept", "doomed"])
      await api.http
        .put(`/problems/${id}`)
        .send({ tests: [{ expectedStdout: "1" }] })
        .expect(201);
    const submission = RUN.run;
    const bodies = [{ problem: "kept", submission }, { problem: "doomed", submission }, RUN, RUN];
    const [kept, doomed, deleted, last] = await Promise.all(bodies.map(api.submit));
    assert.match(
      (await api.http.post("/jobs").send(RUN).expect(503).expect("retry-after", "1")).text,
      /4 jobs/,
    );
    await api.http.delete("/problems/doomed").expect(204);
    await api.http.delete(`/jobs/${deleted}`).expect(204);
    assertMatches(await api.read(last), { state: "queued", attempts: 0, startedAt: null });

    const waits = Promise.all([kept, doomed, last].map(api.wait));
    await start(store);
    assertMatches(await waits, [
      { state: "done", result: { verdict: "accepted" } },
      { state: "failed", result: null, error: { code: "not_found", message: /no problem "doomed"/ } },
      { state: "done" },
    ]);
    const counts = { queued: 0, running: 0, done: 2, failed: 1, pendingCallbacks: 0 };
    assert.deepEqual(await api.service.jobs.counts(), counts);
  });

  it("neither starves /run nor is refused by its queue", async () => {
    const { submit, wait, run, service } = await start({ ...(await newStore()), PHASEBOX_QUEUE_LENGTH: "1" });
    await wait(await submit(RUN));
    const ids = await Promise.all(Array.from({ length: 30 }, () => submit({ run: sleeper(60_000) })));
    await eventually(() => service.sandbox.state.busy === 1);
    // Those that were taken ahead go back, uncharged.
    await eventually(async () => (await service.jobs.counts()).queued === ids.length - 1);
    const admin = { isAdmin: true };
    const jobs = await Promise.all(ids.map((id) => service.jobs.get(id, admin)));
    assert.equal(jobs.filter(({ attempts }) => attempts > 0).length, 1);

    const answer = run(sleeper(300));
    await eventually(() => service.sandbox.state.queued === 1);
    await service.jobs.delete(jobs.find(({ state }) => state === "running").id, admin);
    assert.equal((await answer).stdout, "woke\n");
    for (const id of ids) await service.jobs.delete(id, admin);
    await eventually(() => service.sandbox.state.busy === 0);
  });

  it("waits for a worker though the sandbox's queue is full", async () => {
    const { finish, run, service } = await start({ ...(await newStore()), PHASEBOX_QUEUE_LENGTH: "0" });
    const answer = run(sleeper(500));
    await eventually(() => service.sandbox.state.busy === 1);
    assertMatches(await finish(RUN), { state: "done", attempts: 1 });
    await answer;
  });

  it("fails a job that keeps losing its worker, and that one alone", async (context) => {
    const { submit, wait, service } = await start(await newStore());
    const run = service.sandbox.run.bind(service.sandbox);
    context.mock.method(service.sandbox, "run", (program, ...rest) =>
      program.code === "fatal" ? Promise.reject(new WorkerLostError("gone")) : run(program, ...rest),
    );
    const ids = await Promise.all([RUN, { run: { code: "fatal" } }, RUN].map(submit));
    assertMatches(await Promise.all(ids.map(wait)), [
      { state: "done", attempts: 1 },
      { state: "failed", attempts: 3, result: null, error: { code: "internal_error", message: /3 times/ } },
      { state: "done", attempts: 1 },
    ]);
  });

  it("keeps a job for longer than its lease, and drops it when it has expired", async () => {
    const brief = {
      PHASEBOX_JOB_LEASE_SECONDS: "1",
      PHASEBOX_JOB_RETENTION_SECONDS: "1",
      PHASEBOX_WORKERS: "2",
    };
    const { http, wait, service } = await start({ ...(await newStore()), ...brief });
    const post = () =>
      http
        .post("/jobs")
        .set("idempotency-key", "k")
        .send({ run: sleeper(1_800) });
    const job = await wait((await post()).body.id);
    assertMatches(job, { state: "done", attempts: 1 });
    await eventually(async () => (await http.get(`/jobs/${job.id}`)).status === 404);
    assert.ok(Date.now() >= Date.parse(job.finishedAt) + 1_000);
    assert.deepEqual([(await http.get("/jobs")).body.total, (await service.jobs.counts()).done], [0, 0]);
    const { id } = (await post()).body;
    assert.notEqual(id, job.id);
    await http.delete(`/jobs/${id}`);
  });

  it("ends long polls when it stops, and gives an unfinished job back uncharged", async () => {
    const store = await newStore();
    const [api, worker] = await Promise.all([
      start({ ...store, ...IDLE }),
      start({ ...store, PHASEBOX_JOB_LEASE_SECONDS: "1" }),
    ]);
    const id = await api.submit({ run: sleeper(60_000) });
    await eventually(() => worker.service.sandbox.state.busy === 1);
    const received = new Promise((resolve) => worker.app.server.once("request", resolve));
    const poll = worker.wait(id);
    await received;
    await worker.close();
    assert.equal((await poll).state, "running");
    assertMatches(await api.read(id), { state: "queued", attempts: 0 });
  });
});
