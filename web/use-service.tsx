/** What a page does when the service refuses: ask for a key and try again, or show a notice. */
import type { JSX } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { hasKey, KeyNeededError, send, setKey } from "./api.ts";
import { KeyDialog } from "./dialogs.tsx";

const NOTICE_MS = 5_000;

export interface Service {
  /** Changes with the key, so that what was read with the old one is read again. */
  keysGiven: number;
  fail(error: Error, retry?: () => void): void;
  notify(notice: string): void;
  /** The notice and the key dialog, for the page to render. */
  overlays: JSX.Element;
}

export function useService(initialNotice?: string): Service {
  const [notice, setNotice] = useState(initialNotice);
  /** Present while a key is being asked for. */
  const [keyRequest, setKeyRequest] = useState<{ retry?(): void }>();
  const [keysGiven, setKeysGiven] = useState(0);

  const fail = useCallback((error: Error, retry?: () => void): void => {
    if (error instanceof KeyNeededError) setKeyRequest((earlier) => ({ retry: retry ?? earlier?.retry }));
    else setNotice(error.message);
  }, []);

  function acceptKey(key: string): void {
    setKey(key);
    setKeyRequest(undefined);
    setKeysGiven(keysGiven + 1);
    keyRequest?.retry?.();
  }

  useEffect(() => {
    const timer = notice && setTimeout(setNotice, NOTICE_MS, undefined);
    return () => clearTimeout(timer);
  }, [notice]);

  const overlays = (
    <>
      <div role="alert">{notice && <p class="notice">{notice}</p>}</div>
      {keyRequest && (
        <KeyDialog wasRefused={hasKey()} onKey={acceptKey} onClose={() => setKeyRequest(undefined)} />
      )}
    </>
  );
  return { keysGiven, fail, notify: setNotice, overlays };
}

/** The answer to a GET, once it has come. After a change of key, the earlier answer stands until the next. */
export function useAnswer<Answer>(
  path: string | undefined,
  { keysGiven, fail }: Pick<Service, "keysGiven" | "fail">,
): Answer | undefined {
  const [latest, setLatest] = useState<{ path: string; answer: Answer }>();
  useEffect(() => {
    const leaving = new AbortController();
    if (path)
      send<Answer>({ path }, leaving.signal).then(
        (answer) => setLatest({ path, answer }),
        (error) => leaving.signal.aborted || fail(error),
      );
    return () => leaving.abort();
  }, [path, keysGiven, fail]);
  return latest?.path === path ? latest?.answer : undefined;
}
