process.stdin.setEncoding("utf8");
const pieces = [];
process.stdin.on("readable", () => { for (let piece; (piece = process.stdin.read(3)) !== null; ) pieces.push(piece); });
process.stdin.on("end", () => console.log(pieces));
