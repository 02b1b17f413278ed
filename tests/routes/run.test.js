import assert from "node:assert/strict";
import { it } from "node:test";
import iconv from "iconv-lite";
import { runResultSchema } from "../../src/schemas/run.ts";
import { assertMatches, testCases } from "../support/cases.js";
import { eventually, startApp } from "../support/service.js";

const { http, run, url, service, logLines } = await startApp();

testCases(http, "requests");

it("answers in the shape that it documents", async () => {
  for (const code of ["return [1 'a']", "prn x", "prn ("]) {
    const result = await run({ code });
    assert.deepEqual(runResultSchema.parse(result), result);
  }
});

it("takes a plain text body as the code", async () => {
  const { body } = await http
    .post("/run?language=Phase-Classic")
    .type("text/plain")
    .send("prn 'a'")
    .expect(200);
  assert.equal(body.stdout, "'a'\n");
});

for (const [encoding, addBOM] of [
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", true],
  ["utf-16le", false],
  ["windows-1252", false],
]) {
  it(`reads a body in ${encoding}${addBOM ? " with a byte-order mark" : ""}`, async () => {
    const code = "prn 'café €'\r\n";
    for (const [type, text] of [
      ["text/plain", code],
      ["application/json", JSON.stringify({ code })],
    ]) {
      const response = await fetch(`${url}/run`, {
        method: "POST",
        headers: { "content-type": type },
        body: iconv.encode(text, encoding, { addBOM }),
      });
      assert.equal((await response.json()).stdout, "café €\n");
    }
  });
}

it("reads JSON that curl has labelled as a form", async () => {
  const { body } = await http.post("/run").type("form").send('{"code":"return 1"}').expect(200);
  assert.equal(body.returnValue, 1);
});

it("takes an empty plain text body, and JSON labelled as text where code cannot be meant", async () => {
  await http.post("/run").type("text/plain").send("").expect(200);
  const request = JSON.stringify({ code: "prn 1", tests: [{ expectedStdout: "1" }] });
  await http
    .post("/grade")
    .type("text/plain")
    .send(request)
    .expect(200, /accepted/);
});

const REFUSALS = [
  ["broken JSON", '{"code":', 400, /not valid JSON.*text\/plain/],
  ["no body", undefined, 400, /the body must be an object/],
  ["a body that is a list", "[]", 400, /must be an object/],
  ["a misspelt limit", { code: "", limits: { time: 1 } }, 400, /"time".*"timeMs"/],
  ["a fractional seed", { code: "", seed: 1.5 }, 400, /seed must be a whole number/],
  ["a file that is not text", { code: "", files: { a: 1 } }, 400, /files\.a must be a string/],
  ["code past its size in bytes", { code: "é".repeat(2 ** 19 + 1) }, 413, /code is larger than 1 MiB/],
];

for (const [name, request, status, message] of REFUSALS) {
  it(`refuses ${name}`, async () => {
    const { body } = await http.post("/run").type("json").send(request).expect(status);
    assertMatches(body, { error: { message } });
  });
}

it("refuses a body that is too large by its declared length alone", async () => {
  const { body } = await http
    .post("/run")
    .type("json")
    .set("content-length", `${65 * 2 ** 20}`)
    .expect(413);
  assertMatches(body, { error: { code: "too_large", message: /64 MiB/ } });
});

it("answers unknown routes and broken paths in the same shape", async () => {
  assertMatches((await http.get("/nowhere").expect(404)).body, { error: { code: "not_found" } });
  assertMatches((await http.get("/%zz").expect(400)).body, { error: { code: "invalid_request" } });
});

it("frees the worker of a client that leaves", async () => {
  const leaving = new AbortController();
  const body = JSON.stringify({ code: "while (T):\n  let x 1", limits: { steps: 2e10, timeMs: 30_000 } });
  const request = assert.rejects(
    fetch(`${url}/run`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
      signal: leaving.signal,
    }),
  );
  await eventually(() => service.sandbox.state.busy === 1);
  leaving.abort();
  await request;
  await eventually(() => service.sandbox.state.busy === 0, 5_000);
});

it("logs the request's id, and nothing of its code, input or query", async () => {
  const request = { code: "prn s3cret", stdin: "s3cret" };
  await http.post("/run").set("x-request-id", "trace-1").send(request).expect("x-request-id", "trace-1");
  await http.post("/run?s3cret=1").type("json").send('{"code": s3cret').expect(400);
  const { headers } = await http.post("/run").set("x-request-id", 'a"b').send(request);
  await eventually(() => logLines.some((line) => line.includes(headers["x-request-id"])));
  assert.match(headers["x-request-id"], /^[\da-f-]{36}$/);
  assert.ok(logLines.some((line) => JSON.parse(line).reqId === "trace-1"));
  assert.doesNotMatch(logLines.join(""), /s3cret/);
});
