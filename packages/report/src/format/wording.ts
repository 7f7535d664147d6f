import { partsOf } from "../phrase";
import type { EventTime, Format, Phrase, Quantity, RenderOptions, Value } from "../view";
import { formatWait } from "./durations";
import {
  formatCount,
  formatNumber,
  formatPercent,
  formatPValue,
  formatScore,
  formatSimulatedChance,
  NO_VALUE,
} from "./numbers";
import { type TimeFormatter, timeFormatter } from "./times";
import { LONGEST_TITLE, shortText, visibleText } from "./visible-text";

export type Wording = (quantity: Quantity, joiner?: string) => string;

/** Words the quantities that are shown together, whose times then share one precision. */
export function wordingOf(quantities: readonly Quantity[], options: RenderOptions): Wording {
  const formatTime = timeFormatter(timesIn(quantities), options);
  return (quantity, joiner = "to") => {
    const ends = quantity.to === undefined ? [quantity.value] : [quantity.value, quantity.to];
    if (ends.every((end) => end === null || end === undefined)) return NO_VALUE;
    return ends.map((end) => formatValue(end, quantity, formatTime)).join(` ${joiner} `);
  };
}

export function timesIn(quantities: readonly Quantity[]): EventTime[] {
  return quantities
    .flatMap(({ type, value, to }) => (type === "time" ? [value, to] : []))
    .filter((time) => typeof time === "string" || typeof time === "number");
}

export function quantitiesIn(text: Phrase | undefined): Quantity[] {
  return partsOf(text ?? "").filter((part) => typeof part !== "string");
}

/** A phrase as plain words, with nothing unseen in them. */
export function renderPhrase(text: Phrase | undefined, options: RenderOptions = {}): string {
  return renderPhrases([text ?? ""], options)[0];
}

/** Phrases that are read together, whose times then share one precision. */
export function renderPhrases(texts: readonly Phrase[], options: RenderOptions = {}): string[] {
  const word = wordingOf(texts.flatMap(quantitiesIn), options);
  return texts.map((text) =>
    partsOf(text)
      .map((part) => (typeof part === "string" ? visibleText(part) : word(part)))
      .join(""),
  );
}

function formatValue(value: Value, format: Format, formatTime: TimeFormatter): string {
  if (value === null || value === undefined) return NO_VALUE;
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (format.type === "time") return shortText(formatTime(value, format.precision));
  if (typeof value === "string" || format.type === "text") return shortText(String(value), LONGEST_TITLE);
  switch (format.type) {
    case "count":
      return formatCount(value);
    case "number": {
      const { digits, decimals, signed } = format;
      const text = decimals === undefined ? formatNumber(value, digits) : formatScore(value, decimals);
      return signed && value > 0 ? `+${text}` : text;
    }
    case "percent":
      return format.samples ? formatSimulatedChance(value, format.samples) : formatPercent(value);
    case "pValue":
      return formatPValue(value);
    case "duration":
      return formatWait(value, format.unit);
  }
}
