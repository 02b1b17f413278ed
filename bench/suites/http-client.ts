/** What a chain of five plugins costs, against the bare transport, on a loopback server that does nothing. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  authenticationPlugin,
  baseUriPlugin,
  bearerAuth,
  errorPlugin,
  headersPlugin,
  PluginClient,
  retryPlugin,
  undiciTransport,
} from "../../src/client/http/index.ts";
import { createRequest } from "../../src/client/http/request.ts";
import type { Figure } from "../support/figure.ts";
import { median, perSecond } from "../support/measure.ts";

const SERVER = `
  const server = require("node:http").createServer((request, response) =>
    request.resume().on("end", () => response.end(request.headers.authorization)));
  server.keepAliveTimeout = 0;
  server.listen(0, "127.0.0.1", () => console.log(server.address().port));`;

const HEADERS = { accept: "application/json" };
const POST = { method: "POST", body: JSON.stringify({ code: "prn 'hi'" }) };
/** Many short rounds, so that a slow spell of the machine hits both sides of most pairs alike. */
const ROUNDS = 81;

export async function* measure(): AsyncIterable<Figure> {
  const server = spawn(process.execPath, ["-e", SERVER], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const url = `http://127.0.0.1:${Number(await once(server.stdout, "data"))}`;
    const transport = undiciTransport();
    const client = new PluginClient(transport, [
      baseUriPlugin(url),
      headersPlugin({ defaults: HEADERS }),
      authenticationPlugin(bearerAuth("key")),
      errorPlugin(),
      retryPlugin(),
    ]);
    const headers = { ...HEADERS, authorization: "Bearer key" };
    const rateOf = (send: () => Promise<Response>) =>
      perSecond(320, 16, async () => assert.equal(await (await send()).text(), headers.authorization));

    // The same message on the wire. With `new Request`, only the bare side would read its body from a stream.
    const bare = (init?: RequestInit) => () =>
      transport.send(createRequest(`${url}/run`, { ...init, headers }));
    const comparisons = [
      { name: "GET", base: bare(), chained: () => client.send("/run"), atLeast: 85 },
      { name: "POST", base: bare(POST), chained: () => client.send("/run", POST), atLeast: 85 },
      {
        name: "GET of a ready-made Request, which must be copied",
        base: bare(),
        chained: () => client.send(new Request(`${url}/run`)),
      },
    ];
    for (const { name, base, chained, atLeast } of comparisons) {
      const shares: number[] = [];
      for (let round = 0; round < ROUNDS; round++)
        shares.push((await rateOf(chained)) / (await rateOf(base)));
      yield { name: `${name}: rate kept`, value: 100 * median(shares), unit: "%", atLeast };
    }
    yield { name: "GET through the bare transport", value: await rateOf(bare()), unit: "/s" };
  } finally {
    server.kill();
  }
}
