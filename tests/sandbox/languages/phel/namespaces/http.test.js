import assert from "node:assert/strict";
import { it } from "node:test";
import { assertMatches } from "../../../../support/cases.js";
import { startApp } from "../../../../support/service.js";

const app = await startApp();

const run = (code, http, limits) =>
  app.run({ language: "phel", code: `(ns app (:require phel\\http :as h)) ${code}`, http, limits });

const requestFor = async (http) => (await run("(h/request-from-globals)", http)).returnValue;

it("reads the URL, headers, query and cookies", async () => {
  const request = await requestFor({
    method: "GET",
    url: "https://example.org:8443/a%20b?q=%C3%A9+x&tags[]=1&tags[]=2",
    headers: { "X-Api-Key": "k", cookie: "id=a+b; theme=dark%21" },
    body: "",
  });
  assertMatches(request, {
    method: "GET",
    uri: { scheme: "https", host: "example.org", port: 8443, path: "/a%20b" },
    headers: { "x-api-key": "k", host: "example.org:8443" },
    "query-params": { q: "é x", tags: ["1", "2"] },
    "cookie-params": { id: "a+b", theme: "dark!" },
    "parsed-body": null,
    version: "1.1",
  });
});

it("reads a form, and leaves any other body to php://input", async () => {
  const post = (type, body) => ({ method: "POST", url: "/", headers: { "Content-Type": type }, body });
  const code = '[(:parsed-body (h/request-from-globals)) (php/file_get_contents "php://input")]';
  const form = await run(code, post("application/x-www-form-urlencoded; charset=UTF-8", "a=1&b[c]=2"));
  assert.deepEqual(form.returnValue, [{ a: "1", b: { c: "2" } }, "a=1&b[c]=2"]);
  assert.deepEqual((await run(code, post("application/json", '{"é":1}'))).returnValue, [null, '{"é":1}']);
});

it("reads the fields and uploads that a real client encodes", async () => {
  const form = new FormData();
  form.append("title", "é\r\nx");
  form.append("pages[]", new Blob(["one\r\n"], { type: "text/plain" }), "1.txt");
  form.append("pages[]", new Blob(["twö"], { type: "text/markdown" }), "2.md");
  const encoded = new Response(form);
  const http = {
    method: "POST",
    url: "/",
    headers: Object.fromEntries(encoded.headers),
    body: await encoded.text(),
  };
  const code = `(let [r (h/request-from-globals)]
    [(:parsed-body r)
     (for [f :in (get-in r [:uploaded-files "pages"])]
       [(:client-filename f) (:client-media-type f) (:size f) (php/file_get_contents (:tmp-file f))])])`;
  assert.deepEqual((await run(code, http)).returnValue, [
    { title: "é\r\nx" },
    [
      ["1.txt", "text/plain", 5, "one\r\n"],
      ["2.md", "text/markdown", 4, "twö"],
    ],
  ]);
});

it("says what is missing when there is no http field", async () => {
  assertMatches(await run("(h/request-from-globals)"), {
    status: "runtime_error",
    error: { hint: /"http" field/ },
  });
});

it("puts the emitted response in the result", async () => {
  const result = await run(`(php/header "X-Early: 1") (print "log ")
    (h/emit-response (h/response-from-map {:status 201 :headers {:Vary ["a" "b"] "__proto__" 2} :body "é"}))`);
  assert.equal(result.stdout, "log é");
  const headers = JSON.parse('{ "x-early": "1", "vary": "a, b", "__proto__": "2" }');
  assert.deepEqual(result.httpResponse, { status: 201, headers, body: "é" });
});

it("refuses a header of two lines", async () => {
  const result = await run('(h/emit-response (h/response-from-map {:headers {:a "1\\r\\nb: 2"}}))');
  assertMatches(result, { error: { type: "InvalidArgumentException" }, httpResponse: undefined });
});

it("holds a response to the output limit, even one that is buffered", async () => {
  const code =
    '(php/ob_start) (h/emit-response (h/response-from-string (php/str_repeat "a" 2000))) (php/ob_end_clean)';
  assert.equal((await run(code, undefined, { outputBytes: 1000 })).status, "output_limit");
});
