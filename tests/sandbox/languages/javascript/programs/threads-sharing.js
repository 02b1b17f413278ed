const { Worker, isMainThread, workerData } = require("node:worker_threads");

if (isMainThread) {
  const counts = new Int32Array(new SharedArrayBuffer(16));
  const data = {
    near: counts,
    byName: new Map([["counts", counts]]),
    far: { a: { b: { c: { d: { e: counts } } } } },
    sets: [new Set([counts])],
    copied: { when: new Date(0), bytes: new Uint8Array(1), ...JSON.parse('{ "__proto__": 1 }') },
  };
  data.self = data;
  new Worker(__filename, { workerData: data }).on("exit", () => console.log(counts.join(), data.copied.bytes[0]));
} else {
  const { self, sets, copied } = workerData;
  copied.bytes[0] = 9;
  if (self === workerData && copied.when.getTime() === 0 && Object.keys(copied).length === 3) workerData.near[0] = 1;
  [...sets[0]][0][3] = 4;
  workerData.byName.get("counts")[1] = 2;
  workerData.far.a.b.c.d.e[2] = 3;
}
