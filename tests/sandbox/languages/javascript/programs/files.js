const fs = require("fs"), path = require("path");
const data = path.join(__dirname, "library", "data.json");
console.log(fs.readFileSync(data, { encoding: "utf-8" }), fs.existsSync("absent"), fs.statSync(data).size, fs.statSync("library").isDirectory());
fs.writeFileSync("made.txt", "one\n"); fs.appendFileSync("made.txt", Buffer.from("two\n"));
console.log(fs.readFileSync("./made.txt"), fs.readdirSync("library"));
try { fs.readFileSync("absent"); } catch ({ code, message }) { console.log(code, message); }
fs.readFile("made.txt", "utf8", async (error, text) => {
  console.log(error, text, await fs.promises.readFile("absent").catch(({ code }) => code));
  const out = fs.createWriteStream("copy.txt");
  out.write("x\ny"); out.end("z", () => require("readline").createInterface({ input: fs.createReadStream("copy.txt") }).on("line", console.log));
});
console.log(path.parse("/a/b.tar.gz"), path.relative("/a/b", "/a/c"), path.resolve("x") === path.join(process.cwd(), "x"), require("os").EOL);
console.log(require("./library/data"), require("./library/shapes.mjs").default.name, require("./library/counter") === require("./library/../library/counter.js"), process.argv.slice(2));
