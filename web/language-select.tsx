import type { JSX } from "preact";
import { ALL_LANGUAGES, LANGUAGE_NAMES, type PlaygroundLanguage } from "./languages.ts";

interface Props {
  value: PlaygroundLanguage;
  choices?: PlaygroundLanguage[];
  onPick(language: PlaygroundLanguage): void;
}

export function LanguageSelect({ value, choices = ALL_LANGUAGES, onPick }: Props): JSX.Element {
  return (
    <select
      aria-label="Language"
      value={value}
      onChange={({ currentTarget }) => onPick(currentTarget.value as PlaygroundLanguage)}
    >
      {choices.map((id) => (
        <option key={id} value={id}>
          {LANGUAGE_NAMES[id]}
        </option>
      ))}
    </select>
  );
}
