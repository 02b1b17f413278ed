/** The methods that set one fixed header. */
import { checkHeader, checkText } from "../options.ts";
import { type Authentication, editingMethod, setCredential } from "./authentication.ts";

export function headerAuth(name: string, value: string): Authentication {
  const sent = checkHeader(name, value);
  return editingMethod((draft) => setCredential(draft, name, sent));
}

export function bearerAuth(token: string): Authentication {
  checkText("The token", token);
  return headerAuth("authorization", `Bearer ${token.trim()}`);
}

export function basicAuth(username: string, password: string): Authentication {
  if (typeof username !== "string" || typeof password !== "string" || username.includes(":"))
    throw new TypeError("Basic authentication needs a user name without a colon, and a password.");
  return headerAuth("authorization", `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`);
}
