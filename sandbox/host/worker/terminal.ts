/** Supervises a run whose input comes from the parent, whenever the program asks for more. */
import { FOR_EVER, PARTNER, PROGRAM } from "../../link.ts";
import type { InputOrder } from "../protocol.ts";
import type { Run } from "./drive.ts";
import { LinkKeeper } from "./link-keeper.ts";
import { type Supervision, supervise } from "./supervisor.ts";

export function superviseTerminal(
  run: Run,
  forward: (bytes: Uint8Array) => void,
  ask: (patienceMs: number) => Promise<InputOrder>,
): Supervision {
  const link = new LinkKeeper();
  const data = { ...run.data, arrival: "terminal", link: { memory: link.memory, side: PROGRAM } } as const;
  const supervision = supervise({ ...run, data }, { forward });
  void supervision.ended.then(() => link.end(PROGRAM));

  async function serve(): Promise<void> {
    for (;;) {
      await link.awaitTurn(PARTNER);
      if (link.read("hasEnded", PROGRAM)) return;
      const patienceMs = link.read("patience", PROGRAM);
      const { bytes, isEnd, ending } = await supervision.rest(() =>
        ask(patienceMs === FOR_EVER ? Number.POSITIVE_INFINITY : patienceMs),
      );
      if (ending) return supervision.stop(ending);
      link.deliver(PROGRAM, bytes);
      if (isEnd) return link.end(PARTNER);
      link.giveTurn(PROGRAM);
    }
  }

  void serve();
  return supervision;
}
