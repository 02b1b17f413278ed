import { contextOf, setContext } from "../context.ts";
import { type Draft, type Edit, edited } from "../editing.ts";
import { adopt, contentOf, withChanges } from "../request.ts";
import type { Awaitable } from "../types.ts";

export interface Authentication {
  /** Gives the request with its credentials added. */
  authenticate(request: Request): Awaitable<Request>;
}

const edits = new WeakMap<Authentication, Edit>();

/** A built-in method, which can share a copy of the request with its neighbours. */
export function editingMethod(edit: Edit): Authentication {
  const method = { authenticate: (request: Request) => edited(request, edit) };
  edits.set(method, edit);
  return method;
}

export function editOf(method: Authentication): Edit | undefined {
  return edits.get(method);
}

export function setCredential({ headers, context }: Draft, name: string, value: string): void {
  headers.set(name, value);
  context.secrets.addHeader(name, value);
}

/** Applies any method. Whatever it adds counts as a secret, under any name. */
export async function authenticate(method: Authentication, request: Request): Promise<Request> {
  // On a copy, in case the method sets a header in place.
  const copy = withChanges(request, {});
  const result = await method.authenticate(copy);
  if (!(result instanceof Request)) throw new TypeError("An authentication method must return a Request.");
  adopt(result, copy);
  const { secrets } = contextOf(request);
  const [plain, sent] = [await contentOf(request), await contentOf(result)];
  if (plain !== sent && !Buffer.from(plain ?? "").equals(Buffer.from(sent ?? "")))
    setContext(result, { plainBody: plain, ...contextOf(result) });
  for (const [name, value] of result.headers) {
    if (request.headers.get(name) !== value) secrets.addHeader(name, value);
  }
  const before = new URL(request.url).searchParams;
  for (const [name, value] of new URL(result.url).searchParams) {
    if (!before.getAll(name).includes(value)) secrets.addParameter(name, value);
  }
  return result;
}
