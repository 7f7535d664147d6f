import { visibleText } from "./format/visible-text";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Text for an element or an attribute of HTML or SVG. */
export function escapeMarkup(text: string): string {
  return visibleText(text).replace(/[&<>"']/g, (special) => ENTITIES[special]);
}
