import { InputError } from "@aftershock/base";
import { type EventLog, MAGNITUDE_TOLERANCE, type Space } from "@aftershock/events";
import { type Model, wrapLongitude } from "@aftershock/process";
import { currentLaw, drawsMagnitudes } from "../magnitudes/plan";
import type { Partition } from "../sampling/grid";
import type { SampleRequest } from "../sampling/results";
import type { CsepCatalogue } from "./results";

export const MAGNITUDE_STEP = 0.1;
/** The last bin begins near this magnitude, and has no upper end. */
const LAST_BIN = 9;

/** Which events count, and in which cell and bin. */
export interface CsepRegion {
  space: Space;
  partition: Partition;
  leastMagnitude: number;
  bins: number;
}

/** Why a model's forecasts of these data cannot be CSEP's, if so. */
export function csepRefusal(model: Model, data: EventLog): string | undefined {
  if (!model.space || model.space.kind === "places" || model.space.dimensions < 2) {
    return "CSEP needs a model that gives each event two coordinates.";
  }
  const hasMagnitudes = data.sequences.some(({ magnitudes }) => magnitudes) && drawsMagnitudes(model);
  return hasMagnitudes ? undefined : "CSEP needs data with magnitudes, and a model that draws them.";
}

export function csepRegion(
  model: Model,
  data: EventLog,
  { at, leastMagnitude }: SampleRequest,
  { space, partition }: Pick<CsepRegion, "space" | "partition">,
): CsepRegion {
  const refusal = csepRefusal(model, data);
  if (refusal) throw new InputError(refusal);
  const law = leastMagnitude === undefined ? currentLaw(data, at) : undefined;
  if (law && !law.isSeismic) {
    throw new InputError("The earlier events give no magnitude of completeness. Give the least magnitude to count.");
  }
  const least = leastMagnitude ?? law?.least ?? 0;
  const bins = Math.max(2, Math.floor((LAST_BIN - least) / MAGNITUDE_STEP + MAGNITUDE_TOLERANCE) + 1);
  return { space, partition, leastMagnitude: least, bins };
}

export function emptyCatalogue({ space }: CsepRegion): CsepCatalogue {
  return { times: [], positions: Array.from({ length: space.dimensions }, () => []), magnitudes: [], cells: [] };
}

/** Adds an event if it lies on the grid and reaches the least magnitude, and says whether it did. */
export function addToCatalogue(
  catalogue: CsepCatalogue,
  { time, position = [], magnitude = Number.NaN }: { time: number; position?: number[]; magnitude?: number },
  region: CsepRegion,
): boolean {
  const cell = region.partition.cellOf(position);
  if (cell < 0 || !(binOf(magnitude, region) >= 0)) return false;
  const west = region.space.kind === "geographic" ? region.partition.grid?.west : undefined;
  const isOffTurn = west !== undefined && (position[0] < west || position[0] >= west + 360);
  catalogue.times.push(time);
  for (const [axis, column] of catalogue.positions.entries()) {
    column.push(axis === 0 && isOffTurn ? wrapLongitude(position[0], west) : position[axis]);
  }
  catalogue.magnitudes.push(magnitude);
  catalogue.cells.push(cell);
  return true;
}

/** Negative below the least magnitude. */
export function binOf(
  magnitude: number,
  { leastMagnitude, bins }: Pick<CsepRegion, "leastMagnitude" | "bins">,
): number {
  return Math.min(bins - 1, Math.floor((magnitude + MAGNITUDE_TOLERANCE - leastMagnitude) / MAGNITUDE_STEP));
}

/** The events of all these catalogues in each bin of magnitudes. */
export function countByBin(
  catalogues: CsepCatalogue[],
  region: Pick<CsepRegion, "leastMagnitude" | "bins">,
): Float64Array {
  const counts = new Float64Array(region.bins);
  for (const { magnitudes } of catalogues) for (const magnitude of magnitudes) counts[binOf(magnitude, region)]++;
  return counts;
}

/** The same for each cell that holds any. */
export function countByCell(catalogues: CsepCatalogue[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { cells } of catalogues) for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return counts;
}
