import { SandboxClosedError } from "../../sandbox/host/errors.ts";
import type { App } from "../app-type.ts";

/** Once the app is closing, requests in flight are answered, new ones refused, and no connection is kept. */
export function useDraining(app: App): void {
  let isDraining = false;
  let inFlight = 0;

  // Node would wait for a connection that has never sent a request, such as one that a client opened ahead.
  function hangUpIfDrained(): void {
    if (isDraining && inFlight === 0) app.server.closeAllConnections();
  }

  function onAnswered(): void {
    inFlight--;
    hangUpIfDrained();
  }

  app.addHook("preClose", (done) => {
    isDraining = true;
    hangUpIfDrained();
    done();
  });
  app.addHook("onRequest", (_request, reply, done) => {
    inFlight++;
    reply.raw.once("close", onAnswered);
    done(isDraining ? new SandboxClosedError() : undefined);
  });
  app.addHook("onSend", (_request, reply, _payload, done) => {
    if (isDraining) reply.header("connection", "close");
    done();
  });
}
