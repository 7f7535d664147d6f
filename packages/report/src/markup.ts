import { visibleText } from "./format/visible-text";

/** Text for an element or an attribute of HTML or SVG. */
export function escapeMarkup(text: string): string {
  return visibleText(text).replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}
