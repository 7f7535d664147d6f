import { FieldError } from "./field-error";

/** In characters, but for `tags`, which is a count. */
export const TEXT_LIMITS = { name: 200, description: 10_000, body: 10_000, tag: 50, tags: 30, email: 254 } as const;

/** Returns the text unchanged: what people write is stored as it is, and made inert where it is shown. */
export function checkText(field: "name" | "description" | "body", text: string): string {
  if (field !== "description" && text.trim() === "") throw new FieldError(field, `The ${field} must not be blank.`);
  if (text.length > TEXT_LIMITS[field]) {
    throw new FieldError(field, `The ${field} has ${text.length} characters. Cut it to ${TEXT_LIMITS[field]}.`);
  }
  return text;
}

/** The tags without repeats. */
export function checkTags(tags: readonly string[]): string[] {
  const distinct = [...new Set(tags)];
  if (distinct.length > TEXT_LIMITS.tags) throw new FieldError("tags", `Give at most ${TEXT_LIMITS.tags} tags.`);
  if (distinct.some((tag) => tag.trim() === "" || tag.length > TEXT_LIMITS.tag)) {
    throw new FieldError("tags", `A tag must have from 1 to ${TEXT_LIMITS.tag} characters.`);
  }
  return distinct;
}

/** The address in the form in which it is stored and compared. */
export function checkEmail(email: string): string {
  const address = email.trim().toLowerCase();
  if (address.length > TEXT_LIMITS.email || !/^[^\s@]+@[^\s@]+$/.test(address)) {
    throw new FieldError("email", "Write the email address as name@example.org.");
  }
  return address;
}
