import type { JSX } from "preact";
import { toggleTheme } from "./theme.ts";

export function Header({ onShare, onCopyCurl }: { onShare(): void; onCopyCurl(): void }): JSX.Element {
  return (
    <header>
      <h1>
        <img src="playground/icon.svg" alt="" width={26} height={26} />
        Phasebox <span class="quiet">playground</span>
      </h1>
      <nav>
        <button type="button" class="plain" onClick={onShare}>
          Share
        </button>
        <button type="button" class="plain" onClick={onCopyCurl}>
          Copy as curl
        </button>
        <a class="plain" href="docs">
          API
        </a>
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
