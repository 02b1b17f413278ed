import fs from "node:fs";
import { open, readdir } from "node:fs/promises";

const attempt = (action) => { try { return action(); } catch (error) { return `${error.code} ${error.syscall}`; } };
fs.mkdirSync("a/b", { recursive: true });
fs.writeFileSync("a/b/one.txt", "žaba\n");
fs.copyFileSync("a/b/one.txt", "a/two.txt");
fs.cpSync("a", "c/d", { recursive: true });
fs.renameSync("a/two.txt", "a/three.txt");
console.log(fs.readdirSync("c", { recursive: true }).sort(), await readdir("a"), fs.lstatSync("a/three.txt").size);
console.log(fs.readdirSync("a", { withFileTypes: true }).map((entry) => [entry.name, entry.parentPath, entry.isDirectory()]));
for (const action of [
  () => fs.rmdirSync("a"), () => fs.unlinkSync("a"), () => fs.mkdirSync("x/y"), () => fs.mkdirSync("a"), () => fs.readdirSync("a/three.txt"),
  () => fs.writeFileSync("a/three.txt", "", { flag: "wx" }), () => fs.renameSync("a", "a/b/c"), () => fs.renameSync("a", "c"),
  () => fs.rmSync("none"), () => fs.rmSync("none", { force: true }), () => fs.statSync("none", { throwIfNoEntry: false }),
  () => fs.readFileSync("a/three.txt/x"), () => fs.closeSync(99), () => fs.accessSync("a", fs.constants.R_OK),
  () => fs.writeSync(fs.openSync("a/three.txt"), "x"), () => fs.copyFileSync("a/three.txt", "a/b/one.txt", fs.constants.COPYFILE_EXCL),
]) console.log(attempt(action));
const descriptor = fs.openSync("data", fs.constants.O_RDWR | fs.constants.O_CREAT);
fs.writeSync(descriptor, "abcdef");
fs.writeSync(descriptor, "XY", 1);
fs.writeSync(descriptor, Buffer.from("123"), 1, 2, 8);
fs.writeSync(descriptor, "g");
console.log(fs.readFileSync("data"), fs.fstatSync(descriptor).size);
fs.truncateSync("data", 4);
const handle = await open("data", "r+");
console.log(await handle.read(Buffer.alloc(2), 0, 2), (await handle.write("\n!\n")).bytesWritten);
await handle.close();
for await (const line of (await open("data")).readLines()) console.log([line]);
for await (const part of fs.createReadStream("data", { start: 1, end: 3, encoding: "utf8" })) console.log([part]);
fs.rmSync("a", { recursive: true });
console.log(fs.existsSync("a/b"), fs.existsSync(fs.mkdtempSync("t-")), fs.realpathSync("c/../data").endsWith("/data"));
