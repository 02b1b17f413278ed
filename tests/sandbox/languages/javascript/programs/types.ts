import * as fs from "node:fs";
import type { Interface } from "node:readline";
enum Colour { Red, Green = 4, Blue }
const enum Side { Left = "left" }
namespace Geometry { export const TAU = 6.28; export namespace Inner { export function twice(n: number): number { return 2 * n; } } }
declare const absent: number;
abstract class Base<T> { protected abstract kind: string; constructor(public readonly items: T[], private size = items.length) {} }
class Bag<T> extends Base<T> implements Iterable<T> { kind = "bag"; later?: number; declare unseen: string; *[Symbol.iterator]() { yield* this.items; } }
function pick(value: string): string;
function pick(value: number): number;
function pick(value: unknown) { return value; }
const [first] = (<string>fs.readFileSync(0, "utf8")).split("\n") as [string];
const settings = { depth: 1 } satisfies Record<string, number>;
console.log(Colour, Side.Left, Geometry.Inner.twice(Geometry.TAU), new Bag<bigint>([1n]), pick(first!), settings);
