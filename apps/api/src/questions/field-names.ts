import type { Question } from "@aftershock/questions";
import { type FieldNames, RELEASED_NAMES } from "./released";

/** A question named `forecast` has `startForecast`, and `startDatasetForecast` too if its model is optional. */
export function fieldNamesOf({ name, models, readsEvents, isAnsweredAtOnce }: Question): FieldNames {
  const title = `${name[0].toUpperCase()}${name.slice(1)}`;
  const isJob = !isAnsweredAtOnce?.({ models: models.most, events: Infinity });
  const takesRun = models.least <= 1 && models.most >= 1;
  const takesDataset = models.least === 0 && readsEvents;
  return {
    result: isJob ? name : null,
    onRun: isJob && takesRun ? `start${title}` : null,
    onDataset: isJob && takesDataset ? `start${takesRun ? "Dataset" : ""}${title}` : null,
    atOnce: isAnsweredAtOnce ? name : null,
    ...RELEASED_NAMES[name],
  };
}
