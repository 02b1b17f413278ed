import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { after } from "node:test";
import { eventually, temporaryFolder } from "./service.js";

const isInstalled = spawnSync("redis-server", ["--version"]).status === 0;

/** For a suite's options. Under CI nothing is skipped, so a missing Redis fails. */
export const needsRedis = {
  skip: !isInstalled && process.env.CI !== "true" && "Redis is not installed; put redis-server on PATH",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * An append-only Redis of its own on a loopback port, ended after the test, or the file, that started it.
 * `kill` ends it without warning, and `start` brings it back on the same port with the same files.
 */
export async function startRedis(...words) {
  const [port, folder] = [await freePort(), temporaryFolder()];
  const settings = ["--bind", "127.0.0.1", "--port", port, "--dir", folder, "--save", ""];
  const durable = ["--appendonly", "yes", "--appendfsync", "always"];
  let child;

  async function start() {
    child = spawn("redis-server", [...settings, ...durable, ...words]);
    let output = "";
    child.stdout.on("data", (data) => {
      output += data;
    });
    await eventually(() => {
      if (child.exitCode !== null) throw new Error(`Redis did not start: ${output}`);
      return output.includes("Ready to accept connections");
    });
  }

  async function kill() {
    if (child.kill("SIGKILL")) await once(child, "exit");
  }

  after(kill);
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, kill, signal: (name) => child.kill(name) };
}
