/** A `Request` gives its body once. Its content is kept beside it here, so that it can be copied and sent again. */
import { type Context, contextOf, setContext } from "./context.ts";

export type Content = string | Uint8Array;

export interface RequestChanges {
  url?: string | URL;
  method?: string;
  /** Replaces all of the headers. */
  headers?: RequestInit["headers"];
  /** `null` drops the body. */
  body?: string | Uint8Array | null;
  signal?: AbortSignal;
}

/** A `Request` needs an absolute URL, so a path has this origin until a base URL replaces it. */
export const RELATIVE_ORIGIN = "http://relative.invalid";

const contents = new WeakMap<Request, Content>();
/** A request follows its source's signal only for as long as the source is not collected. */
const sources = new WeakMap<Request, Request>();
/** Following a signal is the dearest part of a copy, and these have none that could abort. */
const unabortable = new WeakSet<Request>();

export function createRequest(target: Request | URL | string, init?: RequestInit): Request {
  if (target instanceof Request && !init) return target;
  const source = target instanceof Request ? withChanges(target, {}) : undefined;
  const request = new Request(source ?? absoluteUrl(String(target)), init);
  if (source) {
    setContext(request, contextOf(source));
    sources.set(request, source);
  } else if (!init?.signal) unabortable.add(request);
  if (typeof init?.body === "string") contents.set(request, init.body);
  return request;
}

export function absoluteUrl(target: string): string {
  if (!/^[a-z][a-z\d+.-]*:/i.test(target)) return `${RELATIVE_ORIGIN}/${target.replace(/^\//, "")}`;
  // `Request` refuses these too, but quotes the password.
  if (/^[^/]*\/\/[^/?#]*@/.test(target)) throw new TypeError("A URL cannot hold credentials. Use basicAuth.");
  return target;
}

/** Ties a request that a plugin made with `new Request`, or a copy of such a one, to the request it was given. */
export function adopt(request: Request, source: Request): void {
  const [own, inherited] = [contextOf(request), contextOf(source)];
  if (own.secrets === inherited.secrets) return;
  setContext(request, {
    ...inherited,
    grantParameters: { ...inherited.grantParameters, ...own.grantParameters },
  });
  sources.set(request, source);
}

export function isRelative({ url }: Request): boolean {
  return url.startsWith(`${RELATIVE_ORIGIN}/`);
}

/** Whether the request can be copied without reading anything. */
export function isLoaded(request: Request): boolean {
  return contents.has(request) || request.body === null;
}

/** The body, however often it is asked for. The request stays unread. */
export async function contentOf(request: Request): Promise<Content | null> {
  if (!isLoaded(request)) contents.set(request, new Uint8Array(await request.clone().arrayBuffer()));
  return contents.get(request) ?? null;
}

/** A copy of the request with some parts replaced. The original can still be sent. */
export function withChanges(request: Request, changes: RequestChanges): Request {
  return derive(request, changes, contextOf(request));
}

export function derive(request: Request, changes: RequestChanges, context: Context): Request {
  const content = changes.body === undefined ? contents.get(request) : changes.body;
  const signal = changes.signal ?? (unabortable.has(request) ? undefined : request.signal);
  const copy = new Request(changes.url ?? request.url, {
    method: changes.method ?? request.method,
    headers: changes.headers ?? request.headers,
    body: content === undefined ? request.body && request.clone().body : content,
    signal,
    duplex: "half",
  });
  if (changes.body !== undefined) copy.headers.delete("content-length");
  if (content !== undefined && content !== null) contents.set(copy, content);
  if (signal) sources.set(copy, request);
  else unabortable.add(copy);
  setContext(copy, context);
  return copy;
}

/** The method and URL, fit for a message or a log. */
export function describeRequest(request: Request): string {
  return `${request.method} ${contextOf(request).secrets.redactUrl(request.url)}`;
}
