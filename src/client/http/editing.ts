/**
 * Plugins that only change the URL or headers. Making a `Request` is the dearest thing a plugin does,
 * so neighbours of this kind share one copy.
 */
import { type Context, contextOf } from "./context.ts";
import { derive } from "./request.ts";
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

export function inTurn(parts: readonly Edit[]): Edit {
  return (draft) => {
    for (const edit of parts) edit(draft);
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
    if (before && edit) merged[merged.length - 1] = editingPlugin(inTurn([before, edit]));
    else merged.push(plugin);
  }
  return merged;
}
