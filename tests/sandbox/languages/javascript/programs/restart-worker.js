const { Worker, isMainThread, parentPort, workerData } = require("worker_threads");
const { once } = require("events");
if (isMainThread) (async () => {
  const shared = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(__filename, { workerData: { shared, map: new Map([[1, 2]]) }, stdin: true, resourceLimits: { stackSizeMb: 64 } });
  process.stdin.pipe(worker.stdin);
  const exited = once(worker, "exit");
  console.log(await once(worker, "message"), shared[0], await exited);
  const failing = new Worker("throw new RangeError('far')", { eval: true });
  console.log((await once(failing, "error"))[0].message);
  const echo = new Worker("const { parentPort: port } = require('worker_threads'); port.on('message', (n) => port.postMessage(n + 1))", { eval: true });
  echo.postMessage(1);
  console.log(await once(echo, "message"), await echo.terminate());
})();
else (async () => {
  let text = "";
  for await (const chunk of process.stdin) text += chunk;
  workerData.shared[0] = 9;
  parentPort.postMessage([text, workerData.map]);
  process.exit(2);
})();
