/** A request's `call`: one of the program's functions, with arguments from JSON. */
import { lazily } from "../../../guest/lazily.ts";
import type { Json, RunInput } from "../../../run.ts";
import { progress } from "./compiler/sites.ts";
import { world } from "./environment/namespace.ts";
import { encodeUtf8 } from "./values/bytes.ts";
import { HashMap } from "./values/hash-map.ts";
import { keyword, symbol } from "./values/names.ts";
import { Float, type Value } from "./values/value.ts";
import { Vector } from "./values/vector.ts";

export function callFunction({ function: written, args }: NonNullable<RunInput["call"]>): Value {
  const name = encodeUtf8(written);
  const cell = world.current.resolve(symbol(name));
  progress.at = undefined;
  if (!cell || cell.builtIn !== undefined || cell.isMacro) {
    return lazily(import("./compiler/advice.ts")).refuseCall(name);
  }
  return cell.fn(...args.map(fromJson));
}

/** Objects become maps with keywords for keys, as in `phel\json`. */
function fromJson(json: Json): Value {
  if (typeof json === "string") return encodeUtf8(json);
  if (typeof json === "number") return Number.isSafeInteger(json) ? json + 0 : new Float(json);
  if (json === null || typeof json === "boolean") return json;
  if (Array.isArray(json)) return Vector.from(json.map(fromJson));
  return HashMap.from(
    Object.entries(json).flatMap(([key, value]) => [keyword(encodeUtf8(key)), fromJson(value)]),
  );
}
