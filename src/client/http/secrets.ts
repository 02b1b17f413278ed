/** Tells credentials from the rest of a message, so that they stay out of logs, recordings and other origins. */

type RequestHead = Pick<Request, "url" | "headers">;

const REDACTED = "REDACTED";

const SECRET_HEADER =
  /authorization|cookie|wsse|secret|password|credential|(^|-)(auth|token|session|jwt|(api|access|auth|admin|private|subscription)-?key)(-|$)/;
const SECRET_PARAMETER = /secret|passw|credential|token|signature|session|key$|^(auth|jwt|sig|pwd)$/i;
const SECRET_JSON_FIELD = /("(?:access_token|refresh_token|id_token|client_secret)"\s*:\s*")(?:[^"\\]|\\.)*/g;

/** A shorter value turns up in ordinary text by chance, so it is hidden only where its name gives it away. */
const SHORTEST_SEARCHED = 8;
/** One request may be sent any number of times, with a new nonce for each. */
const MOST_REMEMBERED = 100;

/** The credentials of one exchange: those with a telling name, and those that authentication added. */
export class Secrets {
  /** What last reached the transport. Not the request itself, which would then outlive young collections. */
  transmitted: RequestHead | undefined;
  readonly #headers: string[] = [];
  readonly #parameters: string[] = [];
  readonly #values: string[] = [];

  addHeader(name: string, value: string): void {
    addOnce(this.#headers, name.toLowerCase());
    addOnce(this.#values, value);
  }

  addParameter(name: string, value: string): void {
    addOnce(this.#parameters, name);
    addOnce(this.#values, value);
  }

  /** Notes the credentials that a request came with, to know them again when a server echoes them. */
  learnFrom(request: RequestHead): this {
    if (this.transmitted && this.transmitted !== request) this.learnFrom(this.transmitted);
    for (const [name, value] of request.headers) {
      if (this.isHeader(name)) addOnce(this.#values, value);
    }
    for (const [name, value] of new URL(request.url).searchParams) {
      if (this.#isParameter(name)) addOnce(this.#values, value);
    }
    return this;
  }

  isHeader(name: string): boolean {
    return this.#headers.includes(name) || SECRET_HEADER.test(name);
  }

  isAddedParameter(name: string): boolean {
    return this.#parameters.includes(name);
  }

  /** Whether a query parameter holds one of our credentials, not one that a redirect hands out. */
  isOwnParameter(name: string, value: string): boolean {
    return (this.#isParameter(name) && this.#values.includes(value)) || this.redactText(value) !== value;
  }

  redactText(text: string): string {
    const spellings = this.#values
      .flatMap((value) => [value, value.replace(/^\S+ /, "")])
      .filter((value) => value.length >= SHORTEST_SEARCHED)
      .flatMap(spellingsOf)
      .sort((left, right) => right.length - left.length);
    return spellings
      .reduce((rest, spelling) => rest.replaceAll(spelling, REDACTED), text)
      .replace(SECRET_JSON_FIELD, `$1${REDACTED}`);
  }

  /** Takes relative URLs too, and leaves the rest as it is spelled. */
  redactUrl(url: string): string {
    return this.redactText(
      url.replace(/(?<=[?&#])([^=&#?]+)=[^&#]*/g, (pair, spelled: string) => {
        const [name = ""] = new URLSearchParams(spelled).keys();
        return this.#isParameter(name) ? `${spelled}=${REDACTED}` : pair;
      }),
    );
  }

  redactHeaders(headers: Headers): Record<string, string> {
    return Object.fromEntries(
      [...headers].map(([name, value]) => [name, this.isHeader(name) ? REDACTED : this.redactUrl(value)]),
    );
  }

  #isParameter(name: string): boolean {
    return this.isAddedParameter(name) || SECRET_PARAMETER.test(name);
  }
}

function addOnce(list: string[], item: string): void {
  if (!list.includes(item)) list.push(item);
  if (list.length > MOST_REMEMBERED) list.shift();
}

/** As it is, in JSON, in a path and in a query. */
function spellingsOf(value: string): string[] {
  const inQuery = new URLSearchParams({ "": value }).toString().slice(1);
  return [value, JSON.stringify(value).slice(1, -1), encodeURIComponent(value.toWellFormed()), inQuery];
}
