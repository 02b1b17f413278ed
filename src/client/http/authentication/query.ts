import { checkText } from "../options.ts";
import { withoutParameters } from "../query.ts";
import { type Authentication, editingMethod } from "./authentication.ts";

/** Servers tend to log queries, so prefer a header where there is a choice. */
export function queryAuth(parameters: Record<string, string>): Authentication {
  const entries = Object.entries(parameters);
  for (const [name, value] of entries) checkText(`The parameter ${JSON.stringify(name)}`, value);
  const added = new URLSearchParams(entries);
  return editingMethod((draft) => {
    const url = withoutParameters(draft.url, (name) => added.has(name));
    url.search += `${url.search && "&"}${added}`;
    draft.url = url.href;
    for (const [name, value] of entries) draft.context.secrets.addParameter(name, value);
  });
}
