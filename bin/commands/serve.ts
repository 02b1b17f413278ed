import { buildApp } from "../../routes/app.ts";
import { readConfig } from "../../src/service/config.ts";
import { startService } from "../../src/service/service.ts";
import { untilSignalled } from "../signals.ts";

export async function serve(): Promise<void> {
  const config = readConfig(process.env);
  const stopped = untilSignalled();
  const service = await startService(config);
  try {
    const app = await buildApp(service);
    await app.listen({ host: config.host, port: config.port }).catch((error: Error) => {
      throw new Error(`Cannot listen on HOST ${config.host} and PORT ${config.port}: ${error.message}`);
    });
    service.log.info({ signal: await stopped }, "draining");
    await app.close();
  } finally {
    await service.close();
  }
}
