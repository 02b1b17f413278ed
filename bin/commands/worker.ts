import { SettingError } from "../../src/environment/variables.ts";
import { readConfig } from "../../src/service/config.ts";
import { startService } from "../../src/service/service.ts";
import { untilSignalled } from "../signals.ts";

/** Runs jobs and sends their callbacks, and listens on no port. */
export async function worker(): Promise<void> {
  const config = readConfig(process.env);
  if (config.jobs.concurrency === 0)
    throw new SettingError(
      "PHASEBOX_JOB_CONCURRENCY must not be 0 for a worker, which would then do nothing",
    );
  const stopped = untilSignalled();
  const service = await startService(config);
  const store = config.jobs.redisUrl
    ? `Redis at ${new URL(config.jobs.redisUrl).host}`
    : config.dataDirectory;
  service.log.info({ store, workers: config.workers }, "taking jobs");
  service.log.info({ signal: await stopped }, "draining");
  await service.close();
}
