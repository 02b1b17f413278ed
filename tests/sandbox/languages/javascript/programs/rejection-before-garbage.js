async function main() { throw new Error("early"); }
main();
let kept;
for (let index = 0; index < 2e6; index++) kept = [index, {}];
console.log(kept.length);
setTimeout(() => console.log("never"), 50);
