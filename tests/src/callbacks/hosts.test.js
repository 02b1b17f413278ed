import assert from "node:assert/strict";
import { it } from "node:test";
import { objectionTo } from "../../../src/callbacks/hosts.ts";
import { readCallbackSettings } from "../../../src/callbacks/settings.ts";

const { hosts } = readCallbackSettings({
  PHASEBOX_CALLBACK_HOSTS: "Judge.Example, *.school.example:443,bücher.example 127.0.0.1:8080,[::1],",
});

it("allows a listed host, however it is spelt", () => {
  for (const url of [
    "https://judge.example/hook?a=1",
    "HTTP://JUDGE.example.:8000",
    "https://a.b.school.example",
    "http://xn--bcher-kva.example",
    "http://127.1:8080",
    "http://[0:0::1]:5",
  ])
    assert.equal(objectionTo(url, hosts), undefined, url);
});

it("refuses what only looks like one", () => {
  for (const [url, reason] of [
    ["https://judge.example.other.example", /add judge\.example\.other\.example to PHASEBOX_CALLBACK_HOSTS/],
    ["https://sub.judge.example", /may not be called/],
    ["https://school.example", /may not be called/],
    ["https://highschool.example", /may not be called/],
    ["http://a.school.example", /may not be called/],
    ["http://127.0.0.1:8081", /may not be called/],
    ["http://other.example\\@judge.example", /may not be called/],
    ["http://other.example#.school.example:443", /may not be called/],
    ["http://judge.example@other.example", /cannot hold credentials/],
    ["ftp://judge.example", /starts with http/],
    ["judge.example", /starts with http/],
  ])
    assert.match(objectionTo(url, hosts), reason, url);
});
