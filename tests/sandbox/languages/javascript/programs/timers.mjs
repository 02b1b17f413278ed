import { setTimeout as sleep, setImmediate as yieldNow } from "node:timers/promises";
import { promisify } from "node:util";
import { once, on, EventEmitter } from "node:events";
process.nextTick(() => console.log("tick"));
Promise.resolve().then(() => console.log("job first in a module"));
const startedAt = Date.now();
console.log(await Promise.race([sleep(60, "slow"), sleep(5, "quick")]), await yieldNow(1), await promisify(setTimeout)(20, 2));
console.log(Date.now() - startedAt >= 20, performance.now() > 0, typeof process.hrtime.bigint(), process.hrtime(process.hrtime()).length);
let isDone = false;
setTimeout(() => { isDone = true; }, 3);
while (!isDone) await yieldNow();
const emitter = new EventEmitter();
setTimeout(() => { for (const n of [1, 2, 3]) emitter.emit("n", n); });
const first = once(emitter, "n");
for await (const [n] of on(emitter, "n")) { console.log(n); if (n === 3) break; }
console.log(await first, emitter.listenerCount("n"));
