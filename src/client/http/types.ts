/** Whatever turns a request into a response. It follows no redirect, and any status is an answer. */
export interface Transport {
  send(request: Request): Promise<Response>;
}

export type Send = (request: Request) => Promise<Response>;

/**
 * `next` goes on down the chain, and `first` starts again from its top. `first` is one function for
 * the whole of a `send`, restarts included, so it can key what a plugin remembers of that `send`.
 */
export type Plugin = (request: Request, next: Send, first: Send) => Promise<Response>;

export type Awaitable<Value> = Value | Promise<Value>;
