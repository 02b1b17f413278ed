function eval(tree) { return typeof tree === "string" ? tree.length : eval(tree[0]) + eval(tree[1]); }
const module2 = { eval };
console.log(eval(["for(;;);", ["a b", ""]]), module2.eval("abc"));
