import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import supertest from "supertest";
import { phasebox, startServer } from "../support/command.js";
import { eventually } from "../support/service.js";

async function startBusyServer(timeMs) {
  const { child, url } = await startServer();
  const http = supertest(url);
  const request = http.post("/run").send({ code: "while (T):\n  let x 1", limits: { steps: 2e10, timeMs } });
  const answer = request.then(
    ({ body }) => body,
    (error) => error,
  );
  await eventually(async () => (await http.get("/ready")).body.busy === 1);
  return { child, answer };
}

function isRunning(id) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${id}/stat`, "utf8"));
  } catch {
    return false;
  }
}

it("answers the runs in flight at SIGTERM, then exits cleanly", async () => {
  const { child, answer } = await startBusyServer(700);
  const exit = once(child, "exit");
  child.kill("SIGTERM");
  assert.equal((await answer).status, "time_limit");
  assert.deepEqual(await exit, [0, null]);
});

it("takes its workers with it when it is killed", { skip: process.platform !== "linux" }, async () => {
  const { child } = await startBusyServer(30_000);
  const workers = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").trim().split(" ");
  assert.deepEqual(workers.map(isRunning), [true, true]);
  child.kill("SIGKILL");
  await eventually(() => !workers.some(isRunning), 10_000);
});

it("stops at a bad setting, by name", async () => {
  const { stderr, code } = await phasebox(["serve"], { env: { PHASEBOX_WORKERS: "many" } });
  assert.deepEqual(
    [stderr, code],
    ["phasebox: PHASEBOX_WORKERS must be a whole number, from 1 to 1024\n", 2],
  );
});
