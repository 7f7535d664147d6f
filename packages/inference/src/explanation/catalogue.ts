import { csvLine, InputError, type JobControl, pacer } from "@aftershock/base";
import { type EventLog, formatTime } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { modelsThatAnswer } from "@aftershock/process";
import { openStretch } from "./stretch";

export interface CatalogueRequest {
  /** Leaves out the events that are more likely triggered than background. */
  backgroundOnly?: boolean;
}

const ROWS_PER_CHUNK = 4096;

/**
 * Every event of the data with its probability of being background and its likeliest parent, as pieces of a CSV file.
 * An event is `background` where that probability is at least a half. Any other joins its parent's `cluster`, which is
 * named by the index of its background event. Throws at once unless the model's particles are additive.
 */
export function declusteredCatalogue(
  model: Model,
  data: EventLog,
  request: CatalogueRequest = {},
  control: JobControl = {},
): AsyncIterable<string> {
  if (model.process.particles?.isAdditive) return writeCatalogue(model, data, request, control);
  throw new InputError(
    `Only ${modelsThatAnswer("decluster", "or")} sorts events into background and triggered ones. Fit it to this data to decluster.`,
  );
}

async function* writeCatalogue(
  model: Model,
  data: EventLog,
  { backgroundOnly }: CatalogueRequest,
  { signal, onProgress }: JobControl,
): AsyncGenerator<string> {
  const { space, clock } = data;
  const axes = space?.kind === "places" ? ["place"] : ["x", "y", "z"].slice(0, space?.dimensions ?? 0);
  const magnitude = data.sequences.some((sequence) => sequence.magnitudes) ? ["magnitude"] : [];
  const findings = ["index", "background", "background_probability", "parent", "parent_probability", "cluster"];
  let lines = [csvLine(["sequence", "time", "mark", ...axes, ...magnitude, ...findings])];
  const measure = (value = Number.NaN): number | null => (Number.isNaN(value) ? null : value);
  const position = (value: number): string | number | null =>
    space?.kind === "places" ? (space.places[value] ?? "") : measure(value);
  const pace = pacer(signal);
  for (const [number, whole] of data.sequences.entries()) {
    const { length } = whole.times;
    const ancestry = (await openStretch(model, data, whole, 0, length).particles.ancestry?.(0, length, pace)) ?? [];
    const clusters = new Int32Array(length);
    for (const [index, { backgroundProbability, parent, parentProbability }] of ancestry.entries()) {
      const isBackground = backgroundProbability >= 0.5 || parent === null;
      clusters[index] = isBackground ? index : clusters[parent];
      if (backgroundOnly && !isBackground) continue;
      const event = [whole.id, formatTime(whole.times[index], clock), data.marks[whole.marks[index]]];
      const place = (whole.positions ?? []).map((axis) => position(axis[index]));
      const size = magnitude.map(() => measure(whole.magnitudes?.[index]));
      const [background, triggered] = [backgroundProbability, parentProbability].map(
        (chance) => +chance.toPrecision(6),
      );
      lines.push(
        csvLine([...event, ...place, ...size, index, isBackground, background, parent, triggered, clusters[index]]),
      );
      if (lines.length < ROWS_PER_CHUNK) continue;
      yield lines.join("");
      lines = [];
      await pace();
    }
    onProgress?.(number + 1, data.sequences.length);
  }
  if (lines.length > 0) yield lines.join("");
}
