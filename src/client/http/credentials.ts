import type { Draft } from "./editing.ts";
import { withoutParameters } from "./query.ts";

/** Removes what must not reach another origin, also where a `Location` has echoed it. */
export function removeCredentials(draft: Draft): void {
  const { secrets, cookies } = draft.context;
  for (const [name, value] of [...draft.headers]) {
    const isFromJar = name === "cookie" && value === cookies?.sent;
    if (secrets.isHeader(name) && !isFromJar) draft.headers.delete(name);
  }
  draft.url = withoutParameters(draft.url, (name, value) => secrets.isOwnParameter(name, value)).href;
}
