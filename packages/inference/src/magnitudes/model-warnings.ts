import { type EventLog, findCompleteness, findMarkRanges, UNMARKED } from "@aftershock/events";
import type { Model } from "@aftershock/process";

/** Where a model and a history differ in how they list magnitudes, or in the bins that they make of them. */
export function magnitudeWarnings(model: Model, past: EventLog): string[] {
  if (!past.sequences.some(({ magnitudes }) => magnitudes)) return [];
  return [binWarning(model, past), completenessWarning(model, past)].filter((warning) => warning !== undefined);
}

function binWarning({ marks }: Model, past: EventLog): string | undefined {
  const ranges = findMarkRanges(past);
  if (!ranges) return undefined;
  if (marks.length === 1 && marks[0] === UNMARKED) {
    return (
      "These data have marks that are bins of magnitudes, and the model was fitted with no marks, so the forecast " +
      "ignores them. For counts by magnitude, pass --magnitudes."
    );
  }
  const top = past.marks[ranges.findIndex(({ low, high }) => high === Infinity && low < Infinity)];
  if (marks.some((mark) => mark.endsWith("+"))) return undefined;
  return `No event fell in the highest bin of magnitudes, so it is no mark, and "${top}" counts its events too. For their own chance, pass --magnitudes.`;
}

function completenessWarning({ trainedUntil }: Model, past: EventLog): string | undefined {
  const [earlier, latest] = findCompleteness(past)?.periods?.slice(-2) ?? [];
  if (trainedUntil === undefined || !latest) return undefined;
  return (
    `The catalogue was once complete from magnitude ${earlier.magnitude} on, and now is from ${latest.magnitude}. A ` +
    "model that learned from the earlier events misjudges both the rate and the share of large ones. Fit it to the " +
    `magnitudes of ${Math.max(earlier.magnitude, latest.magnitude)} or more, or forecast with no model.`
  );
}
