import { editingPlugin } from "../editing.ts";
import { checkUrl } from "../options.ts";
import { RELATIVE_ORIGIN } from "../request.ts";
import type { Plugin } from "../types.ts";

export interface BaseUriOptions {
  /** Also moves requests that name an origin of their own, but never a redirect. Default: false. */
  replace?: boolean;
}

/** Puts the base's origin and path before a request's path. */
export function baseUriPlugin(base: string | URL, { replace = false }: BaseUriOptions = {}): Plugin {
  const url = checkUrl("The base URL", base);
  if (url.search || url.hash) throw new TypeError("The base URL cannot have a query or a fragment.");
  const prefix = url.origin + url.pathname.replace(/\/+$/, "");
  return editingPlugin((draft) => {
    if (draft.url.startsWith(`${RELATIVE_ORIGIN}/`)) {
      draft.url = prefix + draft.url.slice(RELATIVE_ORIGIN.length);
    } else if (replace && !draft.context.trail && !draft.url.startsWith(`${prefix}/`)) {
      draft.url = prefix + draft.url.slice(new URL(draft.url).origin.length);
    }
  });
}
