import { createHash, getHashes, randomBytes } from "node:crypto";
import { checkHeader, checkText } from "../options.ts";
import { type Authentication, editingMethod, setCredential } from "./authentication.ts";

/** A WSSE UsernameToken, with a new nonce each time. `hash` is any digest that Node knows. */
export function wsseAuth(username: string, password: string, hash = "sha1"): Authentication {
  checkText("The user name", username);
  checkText("The password", password);
  if (!getHashes().includes(hash.toLowerCase())) throw new TypeError(`There is no hash named ${hash}.`);
  const quoted = checkHeader("x-wsse", `"${username.replace(/["\\]/g, "\\$&")}"`);
  return editingMethod((draft) => {
    const nonce = randomBytes(16);
    const created = new Date().toISOString().replace(/\.\d+/, "");
    const digest = createHash(hash).update(nonce).update(created).update(password).digest("base64");
    const fields = `PasswordDigest="${digest}", Nonce="${nonce.toString("base64")}", Created="${created}"`;
    draft.headers.set("authorization", 'WSSE profile="UsernameToken"');
    setCredential(draft, "x-wsse", `UsernameToken Username=${quoted}, ${fields}`);
  });
}
