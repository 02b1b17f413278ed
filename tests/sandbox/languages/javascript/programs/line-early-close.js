const reader = require("readline").createInterface(process.stdin, process.stdout);
reader.setPrompt("? "); reader.prompt();
reader.on("line", (line) => { console.log(line); reader.close(); }).on("close", () => console.log("closed"));
