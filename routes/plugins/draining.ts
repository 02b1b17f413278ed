import { SandboxClosedError } from "../../sandbox/host/errors.ts";
import type { App } from "../app-type.ts";

/** Once the app is closing, requests in flight are answered, new ones refused, and no connection is kept. */
export function useDraining(app: App): void {
  let isDraining = false;
  app.addHook("preClose", (done) => {
    isDraining = true;
    done();
  });
  app.addHook("onRequest", (_request, _reply, done) =>
    done(isDraining ? new SandboxClosedError() : undefined),
  );
  app.addHook("onSend", (_request, reply, _payload, done) => {
    if (isDraining) reply.header("connection", "close");
    done();
  });
}
