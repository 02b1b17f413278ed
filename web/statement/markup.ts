/** What the converters write. A formula stays as marked text until the HTML around it has been sanitised. */

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function formula(tex: string, isDisplayed: boolean): string {
  return `<span data-tex="${isDisplayed ? "display" : "inline"}">${escapeHtml(tex)}</span>`;
}
