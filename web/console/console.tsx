import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatCount } from "../counts.ts";
import type { Keyboard } from "./run.ts";
import type { Transcript } from "./transcript.ts";

/** The log follows new output unless the reader has scrolled further up than this. */
const FOLLOWING_PIXELS = 24;

interface Props {
  transcript: Transcript;
  /** Present from the program's first question until its input ends. */
  keyboard: Keyboard | undefined;
  /** Present while the program runs. */
  onStop: (() => void) | undefined;
}

export function Console({ transcript, keyboard, onStop }: Props): JSX.Element {
  const log = useRef<HTMLPreElement>(null);
  const isFollowing = useRef(true);
  const isRunning = onStop !== undefined;

  useLayoutEffect(() => {
    if (isFollowing.current) log.current?.scrollTo(0, log.current.scrollHeight);
    if (isRunning && isFollowing.current) log.current?.parentElement?.scrollIntoView({ block: "nearest" });
  }, [transcript, isRunning]);

  // The field or button that had the focus has just gone, and a keyboard user would be sent back to the top.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) log.current?.focus({ preventScroll: true });
  }, [keyboard, isRunning]);

  function noteScroll(): void {
    const { scrollHeight, scrollTop, clientHeight } = log.current as HTMLElement;
    isFollowing.current = scrollHeight - scrollTop - clientHeight < FOLLOWING_PIXELS;
  }

  return (
    <div class="console text-block">
      {transcript.dropped > 0 && (
        <p class="quiet">{formatCount(transcript.dropped)} earlier characters are not shown.</p>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <pre ref={log} role="log" aria-label="Console" tabIndex={0} onScroll={noteScroll}>
        {transcript.pieces.map(({ id, kind, text }) => (
          <span key={id} class={kind}>
            {text}
          </span>
        ))}
      </pre>
      {onStop && (
        <div class="controls">
          {keyboard && <Answer prompt={promptIn(transcript)} keyboard={keyboard} onStop={onStop} />}
          <button type="button" aria-label="Stop the program" onClick={onStop}>
            Stop
          </button>
        </div>
      )}
    </div>
  );
}

/** The last line that the program wrote since the last answer. */
function promptIn({ pieces }: Transcript): string {
  const since = pieces.slice(pieces.findLastIndex(({ kind }) => kind === "typed") + 1);
  const text = since
    .map((piece) => piece.text)
    .join("")
    .trimEnd();
  return text.slice(text.lastIndexOf("\n") + 1).slice(-200);
}

function Answer({
  prompt,
  keyboard,
  onStop,
}: {
  prompt: string;
  keyboard: Keyboard;
  onStop(): void;
}): JSX.Element {
  // A text area, since an input would join the lines of pasted text.
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => field.current?.focus(), [keyboard]);

  function send(): void {
    const area = field.current as HTMLTextAreaElement;
    keyboard.type(area.value.endsWith("\n") ? area.value : `${area.value}\n`);
    area.value = "";
    area.focus();
  }

  function end(): void {
    if (field.current?.value) send();
    keyboard.end();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey, isComposing } = event;
    const { selectionStart, selectionEnd } = field.current as HTMLTextAreaElement;
    if (key === "Enter" && !(ctrlKey || metaKey || shiftKey || isComposing)) send();
    else if (ctrlKey && key === "d") end();
    else if (ctrlKey && key === "c" && selectionStart === selectionEnd) onStop();
    else return;
    event.preventDefault();
  }

  return (
    <>
      <textarea
        ref={field}
        rows={1}
        aria-label="Your answer"
        aria-description={prompt}
        placeholder="Type, then press Enter"
        enterkeyhint="send"
        autocapitalize="off"
        autocomplete="off"
        autocorrect="off"
        spellcheck={false}
        onKeyDown={onKeyDown}
      />
      <button type="button" class="primary" onClick={send}>
        Send
      </button>
      <button type="button" aria-keyshortcuts="Control+D" title="Ctrl+D" onClick={end}>
        End input
      </button>
    </>
  );
}
