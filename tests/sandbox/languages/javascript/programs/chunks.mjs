const chunks = [];
for await (const chunk of process.stdin) chunks.push(chunk);
console.log(Buffer.isBuffer(chunks[0]), JSON.stringify(Buffer.concat(chunks).toString()), process.stdin.isTTY);
