import { setCredential } from "../authentication/authentication.ts";
import { contextOf, hasLeftOrigin } from "../context.ts";
import { edited } from "../editing.ts";
import { type GrantParameters, type TokenOptions, Tokens } from "../oauth2/tokens.ts";
import { outcomeOf, settle } from "../outcome.ts";
import { derive } from "../request.ts";
import { discard } from "../response.ts";
import type { Plugin, Send } from "../types.ts";
import { unlessAborted } from "../waiting.ts";

export interface OAuth2Options extends TokenOptions {
  /** Sent with each token request. `grant_type` is `client_credentials` unless it is given here. */
  grantParameters?: GrantParameters;
  /** Gets a token only after a 401 or a 403, instead of before the request. Default: false. */
  lazy?: boolean;
}

/** A copy of the request whose token is asked for with these parameters, over the plugin's own. */
export function withGrantParameters(request: Request, parameters: GrantParameters): Request {
  const context = contextOf(request);
  return derive(request, {}, { ...context, grantParameters: { ...context.grantParameters, ...parameters } });
}

/** Sends a bearer token. After a 401 or a 403 it gets a new one, and tries once more. */
export function oauth2Plugin(options: OAuth2Options): Plugin {
  const tokens = new Tokens(options);
  const finished = new WeakSet<Send>();

  return async (request, next, first) => {
    if (hasLeftOrigin(request)) {
      // A refusal from there says nothing about our token.
      finished.add(first);
      return next(request);
    }
    const { signal, url } = request;
    const parameters = { ...options.grantParameters, ...contextOf(request).grantParameters };
    const grant = { host: new URL(url).host, parameters };
    const sendWith = (token: string | undefined) =>
      next(
        token
          ? edited(request, (draft) => setCredential(draft, "authorization", `Bearer ${token}`))
          : request,
      );

    const token = await unlessAborted(options.lazy ? tokens.cached(grant) : tokens.obtain(grant), signal);
    const outcome = await outcomeOf(sendWith(token));
    const status = outcome.response?.status;
    if ((status !== 401 && status !== 403) || finished.has(first)) return settle(outcome);
    finished.add(first);
    discard(outcome.response);
    return sendWith(await unlessAborted(tokens.obtain(grant, token), signal));
  };
}
