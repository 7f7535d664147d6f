import type { EventTime, NoteView, Phrase, Quantity } from "./view";

/** A template for words that hold quantities: phrase`From ${time(from)}, expect ${plural(mean, "event")}.` */
export function phrase(words: TemplateStringsArray, ...inserts: Phrase[]): Phrase {
  return words.flatMap((word, index) => [word, ...partsOf(inserts[index] ?? "")]).filter((part) => part !== "");
}

/** An event's time in a phrase, or with `to` a stretch of time. */
export function time(value: EventTime | null | undefined, to?: EventTime): Quantity {
  return to === undefined ? { type: "time", value } : { type: "time", value, to };
}

export function note(text: Phrase): NoteView {
  return { kind: "note", text };
}

export function warning(text: Phrase): NoteView {
  return { kind: "note", text, tone: "warning" };
}

export function partsOf(text: Phrase): readonly (string | Quantity)[] {
  return typeof text === "string" || "type" in text ? [text] : text;
}
