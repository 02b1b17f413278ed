const { PassThrough, Readable, Transform, Writable, pipeline } = require("stream");
const { StringDecoder } = require("string_decoder");
const decoder = new StringDecoder("utf8");
console.log([...Buffer.from("ž🐸")].map((byte) => decoder.write(Buffer.of(byte))), new PassThrough() instanceof require("events"));
const shout = new Transform({ transform: (chunk, _, done) => done(null, `${chunk}`.toUpperCase()) });
const parts = [];
pipeline(process.stdin, shout, new Writable({ write(chunk, _, done) { parts.push(chunk); done(); } }), (error) => {
  console.log(error, Buffer.concat(parts).toString());
  const lines = require("readline").createInterface({ input: Readable.from([Buffer.of(0xc5), Buffer.of(0xbe, 13), "\nb"]) });
  lines.on("line", (line) => console.log([line])).on("close", () => Readable.from(["a", "b\n"]).pipe(process.stdout));
});
