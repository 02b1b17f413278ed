import type { JSX } from "preact";
import { EXAMPLES, LANGUAGE_NAMES, type PlaygroundLanguage } from "./examples.ts";
import { type Workspace, withSheet } from "./workspace.ts";

interface Props {
  workspace: Workspace;
  action: "Run" | "Grade" | "Stop";
  onChange(workspace: Workspace): void;
  onAction(): void;
}

const SHORTCUT = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ Enter" : "Ctrl Enter";

export function Toolbar({ workspace, action, onChange, onAction }: Props): JSX.Element {
  const examples = EXAMPLES[workspace.language];
  const pickExample = (select: HTMLSelectElement): void => {
    const example = examples.find(({ title }) => title === select.value);
    select.value = "";
    if (example) onChange(withSheet(workspace, example.sheet));
  };
  return (
    <div class="toolbar">
      <select
        aria-label="Language"
        value={workspace.language}
        onChange={({ currentTarget }) =>
          onChange({ ...workspace, language: currentTarget.value as PlaygroundLanguage })
        }
      >
        {Object.entries(LANGUAGE_NAMES).map(([id, name]) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <select aria-label="Examples" onChange={({ currentTarget }) => pickExample(currentTarget)}>
        <option value="">Examples</option>
        {examples.map(({ title }) => (
          <option key={title}>{title}</option>
        ))}
      </select>
      <button
        type="button"
        class="primary"
        aria-label={action}
        aria-keyshortcuts="Control+Enter Meta+Enter"
        onClick={onAction}
      >
        {action}
        <kbd>{SHORTCUT}</kbd>
      </button>
    </div>
  );
}
