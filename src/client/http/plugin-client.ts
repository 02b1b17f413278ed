import { contextOf, hasLeftOrigin } from "./context.ts";
import { removeCredentials } from "./credentials.ts";
import { createEdited, edited, mergeEditingPlugins } from "./editing.ts";
import { LoopError } from "./errors.ts";
import { checkCount } from "./options.ts";
import { adopt, contentOf, createRequest, isLoaded, isRelative, withChanges } from "./request.ts";
import { type ResponsePromise, track } from "./response-promise.ts";
import type { Plugin, Send, Transport } from "./types.ts";
import { unlessAborted } from "./waiting.ts";

export interface PluginClientOptions {
  /** How often one `send` may start again through `first`. Default: 10. */
  maxRestarts?: number;
  /** These run between each two plugins, and at both ends of the chain. */
  debugPlugins?: readonly Plugin[];
}

/** Requests pass the plugins in order, then the transport; responses come back in reverse. */
export class PluginClient implements Transport {
  readonly #transport: Transport;
  readonly #plugins: readonly Plugin[];
  readonly #maxRestarts: number;

  constructor(transport: Transport, plugins: readonly Plugin[] = [], options: PluginClientOptions = {}) {
    const { maxRestarts = 10, debugPlugins = [] } = options;
    checkCount("maxRestarts", maxRestarts);
    if (typeof transport?.send !== "function") throw new TypeError("A transport needs a send method.");
    const chain = [...debugPlugins, ...plugins.flatMap((plugin) => [plugin, ...debugPlugins])];
    if (chain.some((plugin) => typeof plugin !== "function"))
      throw new TypeError("A plugin must be a function of request, next and first.");
    this.#transport = transport;
    this.#plugins = mergeEditingPlugins(chain);
    this.#maxRestarts = maxRestarts;
  }

  /** Takes a request, a URL, or a path for the base URL plugin. It never throws: it rejects. */
  send(target: Request | URL | string, init?: RequestInit): ResponsePromise {
    return track(this.#start(target, init));
  }

  async #start(target: Request | URL | string, init?: RequestInit): Promise<Response> {
    let restarts = 0;
    const pastHead = createEdited(this.#plugins[0], target, init);
    let latest = pastHead ?? createRequest(target, init);

    const first: Send = (request) =>
      ++restarts > this.#maxRestarts
        ? Promise.reject(new LoopError(request, `started again more than ${this.#maxRestarts} times`))
        : pass(request, latest, 0);

    const pass = (request: Request, source: Request, index: number): Promise<Response> => {
      try {
        if (request !== source) adopt(request, source);
        request.signal.throwIfAborted();
        if (!isLoaded(request))
          return unlessAborted(contentOf(request), request.signal).then(() => pass(request, source, index));
        const fresh = request.bodyUsed ? withChanges(request, {}) : request;
        latest = fresh;
        const plugin = this.#plugins[index];
        return Promise.resolve(
          plugin ? plugin(fresh, (onward) => pass(onward, fresh, index + 1), first) : this.#transmit(fresh),
        );
      } catch (error) {
        return Promise.reject(error);
      }
    };

    return await pass(latest, latest, pastHead ? 1 : 0);
  }

  #transmit(request: Request): Promise<Response> {
    if (isRelative(request) && !(this.#transport instanceof PluginClient))
      throw new TypeError(
        `${new URL(request.url).pathname} is only a path. Give a URL, or add baseUriPlugin.`,
      );
    contextOf(request).secrets.transmitted = { url: request.url, headers: request.headers };
    // Only here has every plugin had its chance to add a credential again.
    return this.#transport.send(hasLeftOrigin(request) ? edited(request, removeCredentials) : request);
  }
}
