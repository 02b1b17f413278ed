/** Finds a Python source's imports by their shape, since the source need not compile. */

export interface PythonImport {
  /** As it is written, with any dots before it. */
  module: string;
  /** What `from` takes out of it, which may be modules too. None for `*`. */
  members: string[];
}

const COMMENT = /#.*/g;
const CONTINUATION = /\\\r?\n/g;
const FROM = /^[ \t]*from[ \t]+([\p{L}\d_.]+)[ \t]+import\b[ \t]*(\([^()]*\)|[^\n;]*)/gmu;
const IMPORT = /^[ \t]*import[ \t]+([^\n;]+)/gm;
const NAME = /[\p{L}\d_.]+/u;

export function pythonImportsOf(source: string): PythonImport[] {
  const modules = [...codeOf(source).matchAll(IMPORT)].flatMap(([, list = ""]) => namesIn(list));
  return [...fromImportsOf(source), ...modules.map((module) => ({ module, members: [] }))];
}

/** Only `from … import …`, which no other language has, so the source may be in any. */
export function fromImportsOf(source: string): PythonImport[] {
  return Array.from(codeOf(source).matchAll(FROM), ([, module = "", list = ""]) => ({
    module,
    members: namesIn(list),
  }));
}

function codeOf(source: string): string {
  return source.replace(COMMENT, "").replace(CONTINUATION, " ");
}

/** Without the aliases that `as` gives them. */
function namesIn(list: string): string[] {
  return list.split(",").flatMap((item) => NAME.exec(item) ?? []);
}
