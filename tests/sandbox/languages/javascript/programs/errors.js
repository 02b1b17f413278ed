class AppError extends Error { constructor(message) { super(message); this.name = "AppError"; this.code = 7; } }
function thrower() { throw new AppError("broken"); }
try { thrower(); } catch (error) { console.log(`${error}`, error.code, /at thrower \(.*errors\.js|main\.js:2:28\)/.test(error.stack), error.stack.split("\n")[0]); }
for (const fault of [() => null.x, () => ({}).f(), () => { const [a] = 1; }, () => missing, () => new Array(-1), () => JSON.parse("{"), function deep() { deep(); }]) {
  try { fault(); } catch (error) { console.log(error.name, error.message); }
}
process.on("uncaughtException", (error, origin) => console.log("caught", error.message, error instanceof AppError, origin));
process.once("unhandledRejection", (reason) => { console.log("unhandled", reason.code); setTimeout(async () => thrower()); });
setTimeout(thrower);
Promise.reject(new AppError("first"));
process.exitCode = 4;
