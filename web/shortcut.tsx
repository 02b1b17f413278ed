/** Ctrl+Enter, which works wherever the focus is. */
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

const SHORTCUT = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ Enter" : "Ctrl Enter";

export function useShortcut(action: () => void): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  });
}

export function ShortcutButton({
  label,
  kind,
  onClick,
}: {
  label: string;
  kind?: string;
  onClick(): void;
}): JSX.Element {
  // During a run, the shortcut starts it again.
  const hasShortcut = label !== "Stop";
  return (
    <button
      type="button"
      class={kind}
      aria-label={label}
      aria-keyshortcuts={hasShortcut ? "Control+Enter Meta+Enter" : undefined}
      onClick={onClick}
    >
      {label}
      {hasShortcut && <kbd>{SHORTCUT}</kbd>}
    </button>
  );
}
