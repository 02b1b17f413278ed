import assert from "node:assert";
import querystring from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
const address = new URL("../a b/ž?x=1 'ž&y=2#top", "https://User:pw@BÜCHER.example:443/c/d/");
address.searchParams.append("z", "a&b c");
console.log(address, JSON.stringify(address), URL.canParse("nope"), address instanceof URL, new URL("http://EXAMPLE.org/?a='<ž b").href);
try { new URL("nope"); } catch (error) { console.log(error.name, error.code, error.message); }
console.log(new URLSearchParams({ a: 1, b: "x y" }).toString(), [...new URLSearchParams("?a=%zz&a=+")], new URLSearchParams());
console.log(pathToFileURL("/a b/#1%.js").href, fileURLToPath(pathToFileURL("/a b/#1%.js")));
console.log(querystring.parse("a=1&a=2&a=%E0%A4%A&b&c=x=y+z&&=e"), querystring.parse("a:1;b:2", ";", ":"));
console.log(querystring.stringify({ a: [1, "ž &"], b: null, c: true, d: [] }));
assert.notDeepStrictEqual(new URL("a:b"), new URL("a:c"));
assert.deepStrictEqual(new URL("a:b"), new URL("A:b"));
