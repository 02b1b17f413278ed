import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { App } from "../app-type.ts";

const ID_HEADER = "x-request-id";

/** A caller's own id is kept when it is harmless in a log and a header. */
export function requestId({ headers }: IncomingMessage): string {
  const given = headers[ID_HEADER];
  return typeof given === "string" && /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
}

/** One line a request. It leaves out the body and the query, which hold code, input and keys. */
export function useRequestLog(app: App): void {
  app.addHook("onRequest", (request, reply, done) => {
    reply.header(ID_HEADER, request.id);
    done();
  });
  app.addHook("onResponse", (request, reply, done) => {
    const { method, url } = request;
    const milliseconds = Math.round(reply.elapsedTime * 10) / 10;
    request.log.info(
      { method, path: url.split("?")[0], statusCode: reply.statusCode, milliseconds },
      "answered",
    );
    done();
  });
}
