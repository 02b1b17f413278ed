const { Worker, isMainThread, parentPort } = require("node:worker_threads");

if (isMainThread) {
  const worker = new Worker(__filename).on("message", console.log);
  for (const message of [1, 2, 3]) worker.postMessage(message);
} else {
  parentPort.onmessage = (first) => {
    parentPort.postMessage(`first ${first.data}`);
    parentPort.onmessage = ({ data }) => {
      parentPort.postMessage(`later ${data}`);
      if (data === 3) parentPort.onmessage = null;
    };
  };
}
