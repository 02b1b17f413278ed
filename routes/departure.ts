import type { FastifyReply } from "fastify";

export class ClientLeftError extends Error {
  override name = "ClientLeftError";
}

/** Aborts when the client goes away before its answer, so that its work does not hold a worker. */
export function untilClientLeaves({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  const onClose = (): void => {
    if (!raw.writableEnded) controller.abort(new ClientLeftError("The client left before its answer"));
  };
  if (raw.closed) onClose();
  else raw.once("close", onClose);
  return controller.signal;
}
