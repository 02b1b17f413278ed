const reader = require("node:readline").createInterface({ input: process.stdin, output: process.stdout });
reader.question("a? ", (a) => reader.question("b? ", (b) => { console.log([a, b]); reader.on("line", (line) => console.log("rest", line)); }));
reader.once("close", () => process.exit(0));
