import type { ComponentChildren, JSX } from "preact";
import { addressOf } from "./api.ts";
import { toggleTheme } from "./theme.ts";

export function Header({
  subtitle,
  children,
}: {
  subtitle?: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <header>
      <h1>
        <img src={addressOf("playground/icon.svg")} alt="" width={26} height={26} />
        Phasebox <span class="quiet">{subtitle}</span>
      </h1>
      <nav>
        {children}
        <button type="button" class="plain" aria-label="Switch between light and dark" onClick={toggleTheme}>
          <svg viewBox="0 0 20 20" width={18} height={18} aria-hidden="true">
            <circle cx={10} cy={10} r={7.5} fill="none" stroke="currentColor" stroke-width={1.5} />
            <path d="M10 2.5a7.5 7.5 0 0 1 0 15z" fill="currentColor" />
          </svg>
        </button>
      </nav>
    </header>
  );
}
