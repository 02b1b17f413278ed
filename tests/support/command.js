import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { eventually, temporaryFolder, testSettings } from "./service.js";

export const LAUNCHER = fileURLToPath(new URL("../../bin/phasebox.js", import.meta.url));

function spawnCommand(words, { cwd, env }) {
  return spawn(process.execPath, [LAUNCHER, ...words], { cwd, env: { PATH: process.env.PATH, ...env } });
}

/** Runs the built command to its end. With `stdin: null` its input is left open. */
export async function phasebox(words, { stdin = "", ...options } = {}) {
  const child = spawnCommand(words, options);
  child.stdin.on("error", () => {});
  if (stdin !== null) child.stdin.end(stdin);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  return { stdout, stderr, code };
}

/** `phasebox serve` as a process of its own, killed after the test that started it. */
export async function startServer(settings) {
  const child = spawnCommand(["serve"], { env: testSettings(settings) });
  after(() => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (data) => {
      output += data;
    });
  }
  const url = await eventually(() => {
    if (child.exitCode !== null) throw new Error(`The service did not start: ${output}`);
    return /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
  });
  return { child, url, output: () => output };
}

/** A new folder that holds these files, by relative path. */
export function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
