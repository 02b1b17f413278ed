import { isUtf8 } from "node:buffer";
import { contextOf } from "../context.ts";
import { DEFAULT_MAX_BYTES, decode } from "../decoding.ts";
import { describeRequest } from "../request.ts";
import { canHaveBody, withUrl } from "../response.ts";

/** A response as plain JSON. */
export interface Recording {
  version: 1;
  /** For whoever reads the file. It plays no part in matching. */
  request: string;
  status: number;
  statusText: string;
  headers: Record<string, string>;
  encoding: "utf8" | "base64";
  body: string;
}

/** Those of one connection, and those that would change with each recording or with a redacted body. */
const UNRECORDED_HEADERS = [
  "connection",
  "keep-alive",
  "transfer-encoding",
  "content-length",
  "date",
  "x-vcr-record",
];

export async function recordingOf(request: Request, answer: Response): Promise<Recording> {
  const secrets = contextOf(request).secrets.learnFrom(request);
  // Decoded, since compression would hide a secret from the search but not from a reader.
  const response = decode(request, answer, DEFAULT_MAX_BYTES);
  const bytes = Buffer.from(await response.arrayBuffer());
  const headers = Object.entries(secrets.redactHeaders(response.headers)).filter(
    ([name]) => !UNRECORDED_HEADERS.includes(name) && !secrets.isHeader(name),
  );
  return {
    version: 1,
    request: describeRequest(request),
    status: response.status,
    statusText: secrets.redactText(response.statusText),
    headers: Object.fromEntries(headers),
    ...(isUtf8(bytes)
      ? { encoding: "utf8", body: secrets.redactText(bytes.toString()) }
      : {
          encoding: "base64",
          body: Buffer.from(secrets.redactText(bytes.toString("latin1")), "latin1").toString("base64"),
        }),
  };
}

export function responseOf(request: Request, recording: Recording): Response {
  const { status, statusText, headers, encoding, body } = recording;
  const bytes = canHaveBody(request, status) ? Buffer.from(body, encoding) : null;
  return withUrl(new Response(bytes, { status, statusText, headers }), request.url);
}
