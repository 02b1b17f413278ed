/** The `constants` of problem.yaml, which `{{name}}` stands for in a package's programs, settings and statements. */
import { parse } from "yaml";
import { z } from "zod";
import { check } from "../../schemas/issues.ts";
import { decodeText } from "../../text/decoding.ts";
import { parseSettings } from "../files/document.ts";
import { type FileTree, findFile, textIn } from "../files/tree.ts";

const constantsSchema = z.object({
  constants: z.record(
    z.string(),
    z.union([z.string(), z.record(z.string(), z.string())], "must be a number, a text or a map"),
  ),
});

const PROGRAMS = /^(?:output_validators?|include|submissions)\/|^data\/(?:.*\/)?test_group\.yaml$/i;
const STATEMENT = /^statement\/.*\.(?:md|tex)$/i;
const SEQUENCE = /\{\{([\w.]+)\}\}/g;
const COMMAND = /\\constant\{([\w.]+)\}/g;

/** The package with its constants filled in. One that is not defined stays as it is. */
export async function withConstants(tree: FileTree): Promise<FileTree> {
  const path = findFile(tree, "problem.yaml", "problem.yml");
  const text = path ? await textIn(tree, path) : "";
  if (!path || !parseSettings(text, path).constants) return tree;
  const values = constantsIn(text);
  return {
    ...tree,
    async read(path) {
      const bytes = await tree.read(path);
      if (!PROGRAMS.test(path) && !STATEMENT.test(path)) return bytes;
      const pattern = STATEMENT.test(path) && /\.tex$/i.test(path) ? COMMAND : SEQUENCE;
      const written = decodeText(bytes);
      const filled = written.replace(pattern, (whole, name: string) => values.get(name) ?? whole);
      return filled === written ? bytes : Buffer.from(filled);
    },
  };
}

/** Each as it was typed, so that `1.0` stays a float and a long integer keeps its digits. */
function constantsIn(text: string): Map<string, string> {
  const settings: unknown = parse(text, { schema: "failsafe", logLevel: "error" });
  const { constants } = check(constantsSchema, settings, "problem.yaml");
  const values = new Map<string, string>();
  for (const [name, constant] of Object.entries(constants)) {
    for (const [variant, text] of Object.entries(
      typeof constant === "string" ? { value: constant } : constant,
    )) {
      values.set(`${name}.${variant}`, text);
      if (variant === "value") values.set(name, text);
    }
  }
  return values;
}
