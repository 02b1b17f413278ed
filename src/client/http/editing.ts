/**
 * Plugins that only change the URL or headers. Making a `Request` is the dearest thing a plugin does,
 * so neighbours of this kind share one copy, and those at the head of a chain need none.
 */
import { type Context, contextOf, setContext } from "./context.ts";
import { absoluteUrl, createRequest, derive } from "./request.ts";
import { Secrets } from "./secrets.ts";
import type { Plugin } from "./types.ts";

export interface Draft {
  url: string;
  readonly headers: Headers;
  readonly context: Context;
}

export type Edit = (draft: Draft) => void;

const edits = new WeakMap<Plugin, Edit>();

export function edited(request: Request, edit: Edit): Request {
  const draft = { url: request.url, headers: new Headers(request.headers), context: contextOf(request) };
  edit(draft);
  return derive(request, draft, draft.context);
}

/** The request as `plugin` would pass it on, made in one step. Nothing, where it takes two. */
export function createEdited(
  plugin: Plugin | undefined,
  target: Request | URL | string,
  init: RequestInit = {},
): Request | undefined {
  const edit = plugin && edits.get(plugin);
  // Only `Request` knows the content type of other bodies, and an edit may depend on it.
  const isText = typeof init.body === "string";
  if (!edit || target instanceof Request || init instanceof Request || (init.body && !isText))
    return undefined;
  const headers = new Headers(init.headers);
  if (isText && !headers.has("content-type")) headers.set("content-type", "text/plain;charset=UTF-8");
  const draft = {
    url: new URL(absoluteUrl(String(target))).href,
    headers,
    context: { secrets: new Secrets() },
  };
  edit(draft);
  const request = createRequest(draft.url, { ...init, headers });
  setContext(request, draft.context);
  return request;
}

function inTurn(before: Edit, after: Edit): Edit {
  return (draft) => {
    before(draft);
    after(draft);
  };
}

export function editingPlugin(edit: Edit): Plugin {
  const plugin: Plugin = (request, next) => next(edited(request, edit));
  edits.set(plugin, edit);
  return plugin;
}

export function mergeEditingPlugins(plugins: readonly Plugin[]): Plugin[] {
  const merged: Plugin[] = [];
  for (const plugin of plugins) {
    const previous = merged.at(-1);
    const [before, edit] = [previous && edits.get(previous), edits.get(plugin)];
    if (before && edit) merged[merged.length - 1] = editingPlugin(inTurn(before, edit));
    else merged.push(plugin);
  }
  return merged;
}
