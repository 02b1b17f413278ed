/** The other processes of a service that has been scaled out. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Resolves once the process has printed `readyText`. */
async function startProcess(
  [command, ...words]: [string, ...string[]],
  readyText: string,
  settings: Record<string, string> = {},
): Promise<AsyncDisposable> {
  const env = { PATH: process.env.PATH, ...settings };
  const child = spawn(command, words, { env, stdio: ["ignore", "pipe", "inherit"] });
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (data) => String(data).includes(readyText) && resolve(undefined));
    child.on("error", reject).on("exit", () => reject(new Error(`${command} did not start`)));
  });
  return {
    async [Symbol.asyncDispose]() {
      if (child.kill()) await once(child, "exit");
    },
  };
}

/** It flushes every write to disk, as the Redis of `docker-compose.yml` does. */
export async function startRedis(): Promise<AsyncDisposable & { url: string }> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  const folder = mkdtempSync(join(tmpdir(), "phasebox-bench-"));
  const place = ["--bind", "127.0.0.1", "--port", String(port), "--dir", folder];
  const durable = ["--save", "", "--appendonly", "yes", "--appendfsync", "always"];
  const redis = await startProcess(["redis-server", ...place, ...durable], "Ready to accept");
  return {
    url: `redis://127.0.0.1:${port}`,
    async [Symbol.asyncDispose]() {
      await redis[Symbol.asyncDispose]();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** `phasebox worker`, held to one core. Linux only. */
export function startWorker(core: number, settings: Record<string, string>): Promise<AsyncDisposable> {
  const command = [process.execPath, "bin/phasebox.js", "worker"];
  return startProcess(["taskset", "-c", String(core), ...command], "taking jobs", settings);
}
