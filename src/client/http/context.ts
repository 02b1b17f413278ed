/** What travels with a request beside its message. Every request made from another inherits it. */
import { Secrets } from "./secrets.ts";

export interface Context {
  /** Shared by the whole exchange, so that a plugin learns of the credentials that later ones add. */
  readonly secrets: Secrets;
  /** The method and URL of each request that was redirected on the way to this one. */
  readonly trail?: readonly string[];
  /** Once a redirect has left the origin this stays set, or a stranger could steer a request back. */
  readonly hasLeftOrigin?: boolean;
  /** The `Cookie` header before and after the jar added to it. */
  readonly cookies?: { own: string | null; sent: string };
  /** What the last redirect set. A cookie plugin that stands before the redirect plugin never sees that answer. */
  readonly redirectCookies?: { url: string; headers: string[] };
  /** The body as it was before a method of authentication wrote in it. */
  readonly plainBody?: string | Uint8Array | null;
  readonly grantParameters?: Readonly<Record<string, string>>;
}

const contexts = new WeakMap<Request, Context>();

export function contextOf(request: Request): Context {
  return contexts.get(request) ?? setContext(request, { secrets: new Secrets() });
}

export function setContext(request: Request, context: Context): Context {
  contexts.set(request, context);
  return context;
}

/** Whether a redirect has led this request away from the origin that its credentials were meant for. */
export function hasLeftOrigin(request: Request): boolean {
  return contexts.get(request)?.hasLeftOrigin === true;
}
