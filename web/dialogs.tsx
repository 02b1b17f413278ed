import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface DialogProps {
  title: string;
  children: ComponentChildren;
  onClose(): void;
}

function Dialog({ title, children, onClose }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}

interface KeyProps {
  wasRefused: boolean;
  onKey(key: string): void;
  onClose(): void;
}

export function KeyDialog({ wasRefused, onKey, onClose }: KeyProps): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    onKey(String(new FormData(event.currentTarget as HTMLFormElement).get("key")));
  };
  return (
    <Dialog title="This service needs a key" onClose={onClose}>
      <form onSubmit={submit}>
        <p>
          {wasRefused
            ? "That key was not accepted. Try another."
            : "Ask whoever runs it for one. It stays in this tab, and out of shared links."}
        </p>
        <label class="field">
          <span>API key</span>
          <input name="key" type="password" required pattern="[ -~]+" autocomplete="off" />
        </label>
        <div class="actions">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary">
            Use this key
          </button>
        </div>
      </form>
    </Dialog>
  );
}

/** Browsers keep the clipboard from pages on plain HTTP, as on a classroom's network. */
export function CopyDialog({ text, onClose }: { text: string; onClose(): void }): JSX.Element {
  return (
    <Dialog title="Copy this" onClose={onClose}>
      <textarea
        readOnly
        rows={6}
        aria-label="Text to copy"
        value={text}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <div class="actions">
        <button type="button" onClick={onClose}>
          Done
        </button>
      </div>
    </Dialog>
  );
}

interface NameProps {
  objectionTo(name: string): string | undefined;
  onName(name: string): void;
  onClose(): void;
}

export function NameDialog({ objectionTo, onName, onClose }: NameProps): JSX.Element {
  const check = (input: HTMLInputElement): void => {
    const name = input.value.trim();
    const isPath = name.split("/").every((part) => !/^\.{0,2}$|[\\<>]/.test(part));
    input.setCustomValidity(
      isPath ? (objectionTo(name) ?? "") : "Use a name such as tools.py or data/words.txt.",
    );
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    onName(String(new FormData(event.currentTarget as HTMLFormElement).get("name")).trim());
    onClose();
  };
  return (
    <Dialog title="New file" onClose={onClose}>
      <form onSubmit={submit}>
        <label class="field">
          <span>File name</span>
          <input
            name="name"
            required
            maxLength={200}
            autocapitalize="off"
            autocomplete="off"
            onInput={({ currentTarget }) => check(currentTarget)}
          />
        </label>
        <div class="actions">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary">
            Create
          </button>
        </div>
      </form>
    </Dialog>
  );
}
