const local = 5;
console.log(eval("1 + 2 * 3"), eval("local * 2"), eval("for (var i = 0; i < 3; i++) i"), i, eval(7), eval("eval('local')"));
console.log((0, eval)("var made = 1; typeof local"), globalThis.made, ["1+1"].map(eval));
const add = new Function("a", "b", "return a + b");
console.log(add(1, 2), add.name, `${add}`, add instanceof Function, add.constructor === Function, Function("return this")() === globalThis);
const Generator = function* () {}.constructor;
console.log([...new Generator("yield 1")()], Generator.name);
(async () => {}).constructor("return await 4")().then(console.log);
for (const bad of ["1 +", "let let", "}{"]) try { eval(bad); } catch (error) { console.log(error.name); }
try { Function("/*", "*/){"); } catch (error) { console.log(error.name); }
class Secret { #value = 3; read() { return eval("this.#value"); } }
console.log(new Secret().read(), eval(`(${(x) => x + 1})`)(1));
