import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import {
  authenticationPlugin,
  FileRecorder,
  MemoryRecorder,
  pathNaming,
  queryAuth,
  RecordingNotFoundError,
  recordPlugin,
  redirectPlugin,
  replayPlugin,
} from "../../../../src/client/http/index.ts";
import { temporaryFolder } from "../../../support/service.js";
import { clientWith, redirect, serve, servePaths } from "../servers.js";

describe("the name of a recording", () => {
  const nameOf = (path, init, options) =>
    pathNaming(options)(new Request(`https://example.org${path}`, init));

  it("is the host, method and path", async () => {
    assert.equal(await nameOf("/my-path"), "example.org_GET_my-path");
    assert.equal(await nameOf(":8443/a/b"), "example.org_GET_a_b");
  });

  it("has hashes of the query, the chosen headers and the body", async () => {
    const init = { method: "POST", headers: { a: "1" }, body: "abc" };
    assert.equal(await nameOf("/p", init), "example.org_POST_p_Bba7816bf8f01");
    assert.match(
      await nameOf("/p?q", init, { hashHeaders: ["A"] }),
      /^example.org_POST_p_Q\w{12}_H\w{12}_B\w{12}$/,
    );
    assert.equal(
      await nameOf("/p", init, { hashBodyMethods: ["put"], hashHeaders: ["b"] }),
      "example.org_POST_p",
    );
    assert.equal(await nameOf("/p", { ...init, method: "DELETE" }), "example.org_DELETE_p");
  });

  it("is file-safe, and differs when the path does, even where case is ignored", async () => {
    const unit = fc.constantFrom("a", "A", "/", "_", "-", ":", "é", "x".repeat(200));
    const path = fc.string({ unit, maxLength: 3 }).map((text) => `/${text}`);
    const property = fc.asyncProperty(path, path, async (left, right) => {
      const names = [await nameOf(left), await nameOf(right)];
      assert.match(names[0], /^[\w.-]{1,240}$/);
      assert.equal(names[0].toLowerCase() === names[1].toLowerCase(), left === right);
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

const RECORDERS = {
  memory: () => new MemoryRecorder(),
  files: () => new FileRecorder(join(temporaryFolder(), "new")),
};
for (const [kind, create] of Object.entries(RECORDERS)) {
  it(`replays from ${kind} what was recorded, byte for byte`, async () => {
    const answers = {
      "/text": { status: 404, headers: { "x-kind": "text" }, body: "\uFEFFé\r\n" },
      "/bytes": { body: Buffer.from([255, 0, 200]) },
      "/none": { status: 204 },
      "/moved": redirect(302, "/text"),
    };
    const { url, seen } = await servePaths(answers);
    const recorder = create();
    const summary = async (response) => [
      response.status,
      response.headers.get("x-kind"),
      await response.arrayBuffer(),
    ];
    for (const path of Object.keys(answers)) {
      const live = await clientWith(redirectPlugin(), recordPlugin(recorder)).send(url + path);
      const replayed = await clientWith(redirectPlugin(), replayPlugin(recorder)).send(url + path);
      assert.match(live.headers.get("x-vcr-record"), /^127\.0\.0\.1_GET_/);
      assert.equal(replayed.headers.get("x-vcr-replayed"), live.headers.get("x-vcr-record"));
      assert.deepEqual(await summary(replayed), await summary(live));
    }
    assert.equal(seen.length, 5);
  });
}

it("rejects on a miss, unless told to pass it on to be recorded", async () => {
  const { url, seen } = await serve();
  const recorder = new MemoryRecorder();
  await assert.rejects(clientWith(replayPlugin(recorder)).send(url), RecordingNotFoundError);
  const client = clientWith(replayPlugin(recorder, { passOnMiss: true }), recordPlugin(recorder));
  for (const header of ["x-vcr-record", "x-vcr-replayed"])
    assert.ok((await client.send(url)).headers.has(header));
  assert.equal(seen.length, 1);
});

it("replays under another key", async () => {
  const { url } = await serve();
  const recorder = new MemoryRecorder();
  await clientWith(authenticationPlugin(queryAuth({ k: "real" })), recordPlugin(recorder)).send(
    `${url}/?a=1`,
  );
  const client = clientWith(authenticationPlugin(queryAuth({ k: "dummy" })), replayPlugin(recorder));
  assert.equal(await (await client.send(`${url}/?a=1`)).text(), "ok");
  await assert.rejects(client.send(`${url}/?a=2`), RecordingNotFoundError);
});

it("reads a file that an editor has saved, and names one that is broken", async () => {
  const { url } = await serve();
  const folder = temporaryFolder();
  const [recorder, path, naming] = [new FileRecorder(folder), join(folder, "mine.json"), () => "mine"];
  await clientWith(recordPlugin(recorder, { naming })).send(url);
  const client = clientWith(replayPlugin(recorder, { naming }));
  const saved = `\uFEFF${readFileSync(path, "utf8").replaceAll("\n", "\r\n")}`;
  for (const encoding of ["utf8", "utf16le"]) {
    writeFileSync(path, saved, encoding);
    assert.equal(await (await client.send(url)).text(), "ok");
  }
  for (const text of ["{", '{"version":2}', '{"version":1}']) {
    writeFileSync(path, text);
    await assert.rejects(client.send(url), /mine\.json cannot be read/);
  }
  await assert.rejects(recorder.load("sub/mine"), /takes letters/);
});
