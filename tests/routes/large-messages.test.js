/** Bodies and outputs that take the way through the thread pool must mean what small ones do. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { BULK_BYTES } from "../../src/bulk/threads.ts";
import { startApp } from "../support/service.js";

const { http, run, url } = await startApp({ PHASEBOX_WORKERS: "1" });
const PADDING = " ".repeat(BULK_BYTES);

it("reads a large body as it reads a small one", async () => {
  const requests = [
    ["/run?language=javascript", '{"code": "console.log(1 + 1)", "seed": 1}'],
    ["/run?language=javascript", '{"language": "phase", "code": "prn \'é\'", "seed": 1}'],
    ["/run", '{"code": "prn 1", "stdn": ""}'],
    ["/run", "[]"],
    ["/grade", '{"code": "prn 1", "tests": [{}]}'],
    ["/problems/absent/grade", '{"code": "prn 1"}'],
    ["/jobs", '{"submission": {"code": ""}}'],
  ];
  for (const [path, json] of requests) {
    const answerTo = async (text) => {
      const { status, body } = await http
        .post(path)
        .type("application/octet-stream")
        .send(Buffer.from(text, "latin1"));
      return { status, ...body, usage: undefined };
    };
    assert.deepEqual(await answerTo(json + PADDING), await answerTo(json));
  }
  const broken = await http.post("/run").type("json").send(`{${PADDING}`).expect(400);
  assert.match(broken.body.error.message, /not valid JSON.*text\/plain/);
});

it("refuses three million tests without parsing them on the event loop", async (context) => {
  const body = `{"code": "", "tests": [${"{},".repeat(3_000_000)}{}]}`;
  const parsing = context.mock.method(JSON, "parse");
  const { error } = (await http.post("/grade").type("json").send(body).expect(400)).body;
  assert.match(error.message, /tests must have at most 1000 items/);
  const zeros = JSON.stringify({ files: Array(200_000).fill(0) });
  for (const path of ["/submissions/batch", "/api/v2/execute"])
    assert.match(
      (await http.post(path).type("json").send(zeros).expect(400)).text,
      /more than 200000 values/,
    );
  assert.ok(parsing.mock.calls.every(({ arguments: [text] }) => text.length < BULK_BYTES));
});

it("keeps a large job's input and result whole", async () => {
  const stdin = `${PADDING}"\x01é😀\n`;
  const run = { language: "javascript", code: "process.stdout.write(require('fs').readFileSync(0))", stdin };
  const { id } = (await http.post("/jobs").send({ run }).expect(202)).body;
  for (const query of ["?wait=30", ""])
    assert.ok((await http.get(`/jobs/${id}${query}`).expect(200)).body.result.stdout === stdin);
});

it("knows a large job again by its Idempotency-Key", async () => {
  const submit = (stdin) =>
    http
      .post("/jobs")
      .set("idempotency-key", "large")
      .send({ run: { code: "", stdin } });
  const { id } = (await submit(PADDING).expect(202)).body;
  assert.equal((await submit(PADDING).expect(202)).body.id, id);
  await submit(`${PADDING}.`).expect(400);
});

it("streams a long output, with each stream whole", async () => {
  const code = "for (let i = 0; i < 50; i++) { console.log('\\x01😀'.repeat(9999)); console.error('é' + i) }";
  const { body, headers } = await http.post("/run").send({ language: "javascript", code }).expect(200);
  assert.deepEqual(
    [headers["content-type"], headers["transfer-encoding"]],
    ["application/json; charset=utf-8", "chunked"],
  );
  assert.ok(body.stdout === `${"\x01😀".repeat(9999)}\n`.repeat(50));
  assert.equal(body.stderr, Array.from({ length: 50 }, (_, index) => `é${index}\n`).join(""));
  assert.deepEqual(Object.keys(body), Object.keys(await run({ language: "javascript", code: "" })));
});

it("judges a long output without its prompts, and shows the end of stderr", async () => {
  const code = "import sys\nfor _ in range(3): print(input('? ') * 100000)\nprint('done', file=sys.stderr)";
  const tests = [
    { stdin: "a\nb\nc\n", expectedStdout: [..."abc"].map((mark) => mark.repeat(100_000)).join("\n") },
  ];
  const checker = { type: "lines", ignorePrompts: true };
  const { body } = await http.post("/grade").send({ language: "python", code, tests, checker }).expect(200);
  assert.deepEqual(
    [body.verdict, body.tests[0].stderr, body.tests[0].truncated],
    ["accepted", "done\n", true],
  );
});

it("answers with a long return value that it never parses on the event loop", async (context) => {
  const code = 'Array.from({ length: 50000 }, (_, n) => ({ n, text: "\\ud800é" }))';
  const parsing = context.mock.method(JSON, "parse");
  const response = await fetch(`${url}/run?language=javascript`, { method: "POST", body: code });
  const text = await response.text();
  assert.ok(parsing.mock.calls.every(({ arguments: [text] }) => text.length < BULK_BYTES));
  const { returnValue, ...rest } = JSON.parse(text);
  assert.deepEqual([returnValue.length, returnValue.at(-1)], [50_000, { n: 49_999, text: "\uFFFDé" }]);
  assert.equal("unparsedValue" in rest, false);
});
