import assert from "node:assert/strict";
import { it } from "node:test";
import { connect } from "../../support/live.js";
import { startApp } from "../../support/service.js";

const { url } = await startApp({ PHASEBOX_WORKERS: "1" });

const init = (language, content) => ({ type: "init", language, version: "*", files: [{ content }] });
const ASKING = init("python", 'print(2 * int(input("n? ")))');
const dataOf = (messages) => messages.map(({ data = "" }) => data).join("");
const others = (messages) => messages.filter(({ type }) => type !== "data");

async function open(...messages) {
  const client = await connect(`${url}/api/v2/connect`);
  for (const message of messages) client.send(message);
  return client;
}

it("carries an exchange in Piston's messages, with Node's own WebSocket client", async () => {
  const socket = new WebSocket(`${url.replace("http", "ws")}/api/v2/piston/connect`);
  const messages = [];
  socket.onopen = () => socket.send(JSON.stringify(ASKING));
  socket.onmessage = ({ data }) => {
    messages.push(JSON.parse(data));
    if (messages.at(-1).data === "n? ") socket.send('{"type": "data", "stream": "stdin", "data": "21\\n"}');
  };
  const { code, reason } = await new Promise((resolve) => socket.addEventListener("close", resolve));
  assert.deepEqual([code, reason], [4999, "Job Completed"]);
  assert.equal(dataOf(messages), "n? 42\n");
  assert.deepEqual(others(messages), [
    { type: "runtime", language: "python", version: messages[0].version },
    { type: "stage", stage: "run" },
    { type: "exit", stage: "run", code: 0, signal: null },
  ]);
});

it("has a stage for compiling", async () => {
  const good = await (await open(init("c", "int main(void) { return 3; }"))).until();
  assert.deepEqual(
    others(good.slice(1)).map(({ type, stage, code = "" }) => `${type} ${stage} ${code}`.trim()),
    ["stage compile", "exit compile 0", "stage run", "exit run 3"],
  );
  const bad = await (await open(init("c", "int main(void) { return x; }"))).until();
  assert.match(dataOf(bad), /undeclared identifier/);
  assert.deepEqual(bad.at(-1), { type: "exit", stage: "compile", code: 1, signal: null });
});

it("ends the program on a signal that would", async () => {
  const client = await open(ASKING, { type: "signal", signal: "SIGWINCH" });
  await client.until(({ data }) => data === "n? ");
  client.send({ type: "signal", signal: "SIGINT" });
  assert.deepEqual(await client.until(), [{ type: "exit", stage: "run", code: null, signal: "SIGINT" }]);
  assert.equal(await client.closed, 4999);
});

for (const [code, ...messages] of [
  [4000, ASKING, ASKING],
  [4001],
  [4002, init("cobol", "")],
  [4003, { type: "data", stream: "stdin", data: "" }],
  [4004, ASKING, { type: "data", stream: "stdout", data: "" }],
  [4005, ASKING, { type: "signal", signal: "SIGNOTHING" }],
]) {
  it(`closes with ${code} as Piston does`, async () => {
    const client = await open(...messages);
    assert.equal(await client.closed, code);
    if (code === 4002)
      assert.deepEqual(await client.next(), { type: "error", message: "cobol-* runtime is unknown" });
  });
}
