import type { JSX } from "preact";

export type Tab = "Run" | "Tests";

const TABS: Tab[] = ["Run", "Tests"];

export function Tabs({ current, onPick }: { current: Tab; onPick(tab: Tab): void }): JSX.Element {
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    const other = current === "Run" ? "Tests" : "Run";
    onPick(other);
    document.getElementById(`tab-${other}`)?.focus();
  };
  return (
    <div role="tablist" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button
          key={tab}
          id={`tab-${tab}`}
          type="button"
          role="tab"
          aria-selected={tab === current}
          aria-controls="panel"
          tabIndex={tab === current ? 0 : -1}
          onClick={() => onPick(tab)}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}
