import { editingPlugin } from "../editing.ts";
import { checkHeader } from "../options.ts";
import type { Plugin } from "../types.ts";

/** Applied in the order in which they stand here. */
export interface HeadersOptions {
  remove?: readonly string[];
  /** Set unless the request has them. */
  defaults?: Record<string, string>;
  set?: Record<string, string>;
  /** Added to what the request has. A restart does not add them twice. */
  append?: Record<string, string>;
}

export function headersPlugin(options: HeadersOptions): Plugin {
  const { remove = [] } = options;
  const [defaults, set, append] = [checked(options.defaults), checked(options.set), checked(options.append)];
  return editingPlugin(({ headers }) => {
    for (const name of remove) headers.delete(name);
    for (const [name, value] of defaults) if (!headers.has(name)) headers.set(name, value);
    for (const [name, value] of set) headers.set(name, value);
    for (const [name, value] of append) {
      if (!`, ${headers.get(name) ?? ""}, `.includes(`, ${value}, `)) headers.append(name, value);
    }
  });
}

function checked(headers: Record<string, string> = {}): [string, string][] {
  return Object.entries(headers).map(([name, value]) => [name, checkHeader(name, value)]);
}
