const fs = require("node:fs");

fs.writeFileSync("record.txt", "0123456789");
const patch = fs.createWriteStream("record.txt", { flags: "r+", start: 4 });
patch.write("é");
patch.end("x", () => {
  console.log(fs.readFileSync("record.txt", "utf8"));
  const encoded = fs.createWriteStream("encoded.txt", "hex");
  encoded.write("6869");
  encoded.end("!", "utf8", () => console.log(fs.readFileSync("encoded.txt", "utf8")));
});
