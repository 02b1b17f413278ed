const log = (text) => () => console.log(text);
setTimeout(() => {
  setTimeout(log("inner timeout"), 0);
  setImmediate(() => { console.log("immediate"); process.nextTick(log("its tick")); Promise.resolve().then(log("its job")); });
  setImmediate(log("second immediate"));
  clearImmediate(setImmediate(log("never")));
}, 1);
Promise.resolve().then(() => { process.nextTick(log("tick from a job")); queueMicrotask(log("job from a job")); });
const rejected = Promise.reject(new Error("handled in time"));
console.log(require("path").join("loading", "a", "module"), new Map([[1, 2]]), eval("[1].map(x => x)"), require("./library/counter.js").count);
rejected.catch((error) => console.log(error.message));
process.nextTick((a, b) => { console.log(a, b); process.nextTick(log("nested tick")); }, "tick", 1);
clearTimeout(+setTimeout(log("never"), 1));
setTimeout(log("never"), 60_000).unref();
process.once("beforeExit", () => {
  let turns = 0;
  const interval = setInterval(() => { console.log("interval", turns); if (++turns === 3) clearInterval(interval); }, 2);
});
process.on("exit", (code) => console.log("exit", code));
