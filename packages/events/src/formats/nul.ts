export const VISIBLE_NUL = "\u2400";

/** Databases cannot store a NUL and terminals do not show one, so text gets Unicode's symbol for it instead. */
export function withVisibleNul(text: string): string {
  return text.includes("\0") ? text.replaceAll("\0", VISIBLE_NUL) : text;
}
