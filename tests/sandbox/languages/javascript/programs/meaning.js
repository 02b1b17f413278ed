outer: for (var i = 0; i < 3; i++) inner: while (true) { if (i) continue outer; break inner }
let count = 0
const bump = () => count++
;[1, 2].forEach(bump)
const curry = a => b => {}
[1].forEach(bump)
const post = () => count++
(console.log)("next statement", count)
do count++; while (count < 9) console.log(count)
if (count) for (const key in { a: 1 }) if (!key) ; else console.log(key); else console.log("never")
class Shape { area = () => 1; size = count + 1; static Inner = class {}; ["com" + "puted"] = 2;
  *[Symbol.iterator]() { yield 1 } static { console.log("static", this.name) } }
console.log(new Shape(), Shape.Inner.name, [...new Shape()])
function strict() { 'use strict' }
function sloppy(a = () => {}) { return [this === globalThis, a.name, arguments.length] }
function* defaults(a = count * 2) { yield a }
console.log(sloppy(), [...defaults()], strict.toString(), `${bump} ${curry} ${Shape}`, String(Math.max))
console.log(this === module.exports, arguments.length, typeof __dirname, 8/eval("2"), (() => /x/)(), (() => (1, 2))())
with (Math) console.log(max(PI, 4))
with (new Map([[1, 2]])) console.log(get(1))
const tag = (parts, ...values) => parts.raw.join("|") + values; console.log(tag`a${() => 1}b${[2].map(x => x * 2)}`)
try { throw{ a: 1 } } catch (thrown) { console.log(thrown) }
{ using resource = { [Symbol.dispose]() { console.log("disposed") } } }
implicit = 010; console.log(globalThis.implicit)
// a comment on the last line
