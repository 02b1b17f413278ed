import assert from "node:assert/strict";
import { it } from "node:test";
import { connect } from "../support/live.js";
import { startApp } from "../support/service.js";

const { url } = await startApp({ PHASEBOX_WORKERS: "1" });

const isWaiting = ({ waiting }) => waiting;
const textOf = (messages) => messages.map(({ stdout = "" }) => stdout).join("");

async function start(code) {
  const client = await connect(`${url}/run/live`);
  client.send({ language: "phel", code });
  return client;
}

it("shows each prompt of Phel before it waits", async () => {
  const client = await start(`(def who (php/readline "Name? "))
    (print "Age? ")
    (println who (inc (php/intval (php/fgets php/STDIN))) (php/stream_isatty php/STDOUT) (php/readline))`);
  assert.equal(textOf(await client.until(isWaiting)), "Name? ");
  client.send({ stdin: "Åsa\n" });
  assert.equal(textOf(await client.until(isWaiting)), "Age? ");
  client.send({ stdin: "41\n" });
  client.send({ end: true });
  assert.equal(textOf(await client.until()), "Åsa 42 true false\n");
});

it("lets a person answer a program that sleeps between looks at its input", async () => {
  const client = await start(`(php/stream_set_blocking php/STDIN false)
    (println "ready")
    (loop [] (if-let [line (php/fgets php/STDIN)] (print line) (do (php/usleep 20000) (recur))))`);
  await client.until(({ stdout }) => stdout);
  client.send({ stdin: "up\n" });
  const { result } = (await client.until()).at(-1);
  assert.deepEqual([result.status, result.stdout], ["ok", "ready\nup\n"]);
});
