[1].forEach(async () => { throw "not an error"; });
let kept;
for (let index = 0; index < 2e6; index++) kept = [index, {}];
console.log(kept.length);
