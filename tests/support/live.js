import { on, once } from "node:events";
import WebSocket from "ws";

/** A real WebSocket client, whose messages are JSON. It rejects with the HTTP status if the handshake is refused. */
export async function connect(url, { protocols, ...options } = {}) {
  const socket = new WebSocket(url.replace("http", "ws"), protocols, options);
  const messages = on(socket, "message", { close: ["close"] });
  const closed = new Promise((resolve) => socket.once("close", resolve));
  await once(socket, "open");
  const next = async () => {
    const { value, done } = await messages.next();
    return done ? undefined : JSON.parse(value[0]);
  };
  return {
    socket,
    closed,
    next,
    send: (message) => socket.send(JSON.stringify(message)),
    /** The messages up to the first that satisfies `isLast`, or else up to the end. */
    async until(isLast = () => false) {
      const seen = [];
      for (let message = await next(); message; message = await next()) {
        seen.push(message);
        if (isLast(message)) break;
      }
      return seen;
    },
  };
}
