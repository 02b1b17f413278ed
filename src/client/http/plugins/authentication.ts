import { type Authentication, authenticate, editOf } from "../authentication/authentication.ts";
import { hasLeftOrigin } from "../context.ts";
import { editingPlugin } from "../editing.ts";
import type { Plugin } from "../types.ts";

/** Applies the method to each request, unless a redirect has led it to another origin. */
export function authenticationPlugin(method: Authentication): Plugin {
  if (typeof method?.authenticate !== "function")
    throw new TypeError("An authentication method needs an authenticate function.");
  const edit = editOf(method);
  if (!edit)
    return async (request, next) =>
      next(hasLeftOrigin(request) ? request : await authenticate(method, request));
  return editingPlugin((draft) => {
    if (!draft.context.hasLeftOrigin) edit(draft);
  });
}
