const map = new Map([["a", 1], ["b", 2]]);
console.log(map.keys(), map.values(), map.entries(), new Set([1]).values(), [1].values());
const keys = map.keys(); keys.next(); console.log(keys, new Map().keys()); console.log([...keys]);
console.log(new Promise(() => {}));
(function () { console.log(arguments); })(1, "a");
