/** Signatures as Standard Webhooks specifies them. */
import { createHmac, randomBytes } from "node:crypto";

const PREFIX = "whsec_";

/** The newest first. There are several while one replaces another. */
export type Secrets = () => Promise<readonly string[]>;

export function isSecret(text: string): boolean {
  const { length } = keyOf(text);
  return /^whsec_[A-Za-z\d+/]+={0,2}$/.test(text) && length >= 24 && length <= 64;
}

/** The operator's, or else one that is made on first use and kept in the store for all processes. */
export function signingSecrets(
  configured: readonly string[],
  store: { sharedSecret(proposal: string): Promise<string> },
): Secrets {
  let secrets = configured;
  return async () => {
    if (secrets.length === 0)
      secrets = [await store.sharedSecret(PREFIX + randomBytes(32).toString("base64"))];
    return secrets;
  };
}

export function signatureHeaders(
  id: string,
  body: string,
  secrets: readonly string[],
): Record<string, string> {
  const seconds = String(Math.floor(Date.now() / 1_000));
  const signatures = secrets.map((secret) =>
    createHmac("sha256", keyOf(secret)).update(`${id}.${seconds}.`).update(body).digest("base64"),
  );
  return {
    "webhook-id": id,
    "webhook-timestamp": seconds,
    "webhook-signature": signatures.map((signature) => `v1,${signature}`).join(" "),
  };
}

function keyOf(secret: string): Buffer {
  return Buffer.from(secret.slice(PREFIX.length), "base64");
}
