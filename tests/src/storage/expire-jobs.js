/** Stores finished jobs that are past their time in the given data folder, tidies, and prints how many there were. */
import { pino } from "pino";
import { revised, timestamp } from "../../../src/jobs/job.ts";
import { Jobs } from "../../../src/jobs/jobs.ts";
import { readConfig } from "../../../src/service/config.ts";
import { openStorage } from "../../../src/service/storage.ts";

const config = readConfig({ PHASEBOX_DATA_DIR: process.argv[2] });
const { jobs: store, problems, close } = await openStorage(config, pino(process.stderr));
const jobs = new Jobs(store, problems, config.jobs);

async function storeExpired() {
  const job = await jobs.submit({ run: { code: "" } }, { owner: "student-01" });
  await store.finish(revised(job, { state: "done", expiresAt: timestamp(-1) }), `"${"x".repeat(10_000)}"`);
}

await Promise.all(Array.from({ length: 300 }, storeExpired));
const before = (await store.counts()).done;
await store.tidy();
console.log(JSON.stringify({ before, after: (await store.counts()).done }));
await close();
