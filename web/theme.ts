import { recall, remember } from "./storage.ts";

/** With no choice made, the page follows the system. */
export function applyTheme(theme = recall("localStorage", "theme")): void {
  if (theme) document.documentElement.dataset.theme = theme;
}

export function toggleTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (document.documentElement.dataset.theme ?? system) === "dark" ? "light" : "dark";
  remember("localStorage", "theme", next);
  applyTheme(next);
}
