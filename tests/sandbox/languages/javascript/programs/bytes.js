const buffer = Buffer.from("žaba 🐸");
console.log(buffer.length, ...["hex", "base64", "base64url", "latin1", "utf8"].map((encoding) => buffer.toString(encoding)), `${buffer.subarray(1, 9)}`);
console.log(Buffer.from("_-8", "base64url"), Buffer.from([1, 2, 3, 4]).readUInt32BE(), Buffer.byteLength("é"), JSON.stringify(Buffer.from("a")), Buffer.compare(buffer, buffer));
const large = Buffer.from("a".repeat(20000)); large[5] = 98;
console.log(large.toString().indexOf("b"), large.indexOf("b"), btoa("hi"), atob("aGk="));
const decoder = new TextDecoder(), bytes = new TextEncoder().encode("\uFEFF€\ud800");
console.log(bytes, [...bytes].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })));
try { new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.of(255)); } catch (error) { console.log(error.code); }
const original = { when: new Date(0), map: new Map([[1, new Set([2n])]]), list: [NaN, -0, undefined, /a/g], bytes: Int16Array.of(1, 2) }; original.self = original;
const copy = structuredClone(original);
console.log(copy, copy.self === copy, copy.map !== original.map, structuredClone(new (class Point { x = 1; })()),  structuredClone(null));
try { structuredClone(() => {}); } catch (error) { console.log(error.name); }
