const fs = require("fs");
const buffer = Buffer.alloc(4);
let length, text = [];
while ((length = fs.readSync(0, buffer, 0, buffer.length, null)) > 0 && text.length < 2) text.push(buffer.toString("latin1", 0, length));
console.log(text, fs.readFileSync(process.stdin.fd).length);
console.log(fs.writeSync(1, "é\n"), fs.writeSync(1, Buffer.from("abc\n"), 1));
process.stdout.write(new Uint8Array([0xc5, 0xbe, 10]), () => console.log("written"));
process.stdout.write("6869210a", "hex");
