import type { JSX } from "preact";
import { useCallback, useState } from "preact/hooks";
import type { ProblemView } from "../../src/schemas/problem.ts";
import type { Runtimes } from "../../src/schemas/runtimes.ts";
import { KeyNeededError } from "../api.ts";
import { Header } from "../header.tsx";
import { useAnswer, useService } from "../use-service.tsx";
import { Solving } from "./solving.tsx";

/** `id` is as the address has it, so it is already escaped. */
export function ProblemPage({ id }: { id: string }): JSX.Element {
  const service = useService();
  const [failure, setFailure] = useState<Error>();
  const fail = useCallback(
    (error: Error): void => {
      setFailure(error);
      if (error instanceof KeyNeededError) service.fail(error);
    },
    [service.fail],
  );
  const problem = useAnswer<ProblemView>(`problems/${id}?view=student`, { ...service, fail });
  const runtimes = useAnswer<Runtimes>("runtimes", { ...service, fail });

  return (
    <>
      {problem && runtimes ? (
        <Solving problem={problem} runtimes={runtimes} service={service} />
      ) : (
        <>
          <Header />
          <div class="empty" role="status">
            <p>
              {failure instanceof KeyNeededError
                ? "This problem needs a key."
                : (failure?.message ?? "Loading…")}
            </p>
            {failure instanceof KeyNeededError && (
              <button type="button" class="link" onClick={() => service.fail(failure)}>
                Enter a key
              </button>
            )}
          </div>
        </>
      )}
      {service.overlays}
    </>
  );
}
