/** The compiler sees one file. The request's other files may know better which kind of decorator it has. */
import { compile } from "../../../guest/host.ts";
import { apparentStyle, type DecoratorStyle, styleComment } from "../decorator-style.ts";
import type { Unit } from "../unit.ts";
import { run } from "./run.ts";

const GUESSED =
  "The decorators were compiled as experimentalDecorators, to judge by their parameters. " +
  "To choose, add the line // @experimentalDecorators: true (or false), or a tsconfig.json.";

function configuredStyle(): DecoratorStyle | undefined {
  const settings = run.job.files.get("tsconfig.json");
  if (typeof settings !== "string") return undefined;
  // The file may have comments, and the one that `tsc --init` writes has this very option in one.
  const value = /"experimentalDecorators"\s*:\s*(\w+)/.exec(settings.replace(/^\s*\/\/.*/gm, ""))?.[1];
  return value === undefined ? undefined : value === "true" ? "experimental" : "standard";
}

export function withRightDecorators(
  unit: Unit,
  { style, basis, role }: NonNullable<Unit["decorators"]>,
): Unit {
  if (basis === "stated") return unit;
  const configured = configuredStyle();
  const others = () =>
    [...run.job.files].flatMap(([name, text]) => (/\.[cm]?[jt]s$/.test(name) ? `${text}` : []));
  const wanted =
    configured ?? (basis === "default" ? apparentStyle(unit.source, others().join("\n")) : style) ?? style;
  if (!configured && wanted === "experimental") run.warning ??= GUESSED;
  if (wanted === style) return unit;
  // A script in the role of the program can be evaluated only once.
  const source = {
    role: role === "program" ? "entry" : role,
    name: unit.name,
    code: unit.source + styleComment(wanted),
  } as const;
  return compile<Unit>(source, "text");
}
