if (process.send) {
  process.on("exit", (code) => console.log("child ends", code));
  setInterval(() => {}, 1000);
  process.on("message", async (n) => {
    await null;
    if (n > 3) process.exit(7);
    process.send({ n, at: new Date(0) });
  });
} else {
  const child = require("child_process").fork(__filename, { silent: true });
  let text = "";
  child.stdout.on("data", (chunk) => (text += chunk));
  child.on("message", (reply) => { console.log(reply, typeof process.send); child.send(reply.n + 1); });
  child.on("close", (code) => { console.log(text, code); process.exitCode = 3; });
  child.send(1);
}
