import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { after } from "node:test";
import { PluginClient, undiciTransport } from "../../../src/client/http/index.ts";

export async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  after(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

/**
 * A server on loopback that lists what it has `seen`. `answer` gives `{ status, headers, body }`, or nothing
 * for a plain 200, or a function that takes over Node's response.
 */
export async function serve(answer = () => {}) {
  const seen = [];
  const { url } = await listen(async (incoming, outgoing) => {
    const bytes = await buffer(incoming);
    const { method, url, headers } = incoming;
    const request = { method, url, headers, bytes, body: bytes.toString() };
    const reply = (await answer(request, seen.push(request) - 1)) ?? {};
    if (typeof reply === "function") reply(outgoing);
    else outgoing.writeHead(reply.status ?? 200, reply.headers).end(reply.body ?? "ok");
  });
  return { url, seen };
}

/** Gives these answers in turn, and then plain ones. */
export const serveInTurn = (...answers) => serve((_request, index) => answers[index]);
/** Answers by path, and plainly for any other. */
export const servePaths = (answers) => serve(({ url }) => answers[url]);

export const redirect = (status, location, headers) => ({ status, headers: { location, ...headers } });
export const hangUp = (outgoing) => outgoing.destroy();
export const neverAnswer = () => {};
export const breakOff = (outgoing) =>
  outgoing.writeHead(200, { "content-length": 100 }).write("{", () => outgoing.destroy());

export const clientWith = (...plugins) => new PluginClient(undiciTransport(), plugins);
