const lines = require("readline").createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]();
const next = async () => (await lines.next()).value;
void (async function () { for (let line; (line = await next()) !== undefined; ) console.log(JSON.stringify(line)); console.log("done"); })();
