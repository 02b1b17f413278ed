import type { JSX } from "preact";
import { addressOf } from "./api.ts";
import { HELP_PAGES, LANGUAGE_NAMES, type PlaygroundLanguage } from "./languages.ts";

export function HelpLink({ language }: { language: PlaygroundLanguage }): JSX.Element {
  return (
    <a
      class="plain"
      href={addressOf(`playground/help/${HELP_PAGES[language]}.html`)}
      target="_blank"
      rel="noopener"
      aria-label={`Help with ${LANGUAGE_NAMES[language]}`}
    >
      Help
    </a>
  );
}
