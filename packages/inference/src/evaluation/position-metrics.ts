import type { Model, ScoredBlock } from "@aftershock/process";
import { distanceBetween, greatCircleKm } from "@aftershock/process";
import { expectedPositions } from "../prediction/expected-position";
import { SLOT } from "./tally";

/**
 * Adds to each event's tally how far it fell from where it was expected. `predicted` holds what the model expected of
 * the events' marks and waits, since a prediction may know neither.
 */
export function tallyPositions(
  model: Model,
  { law, at, marks, positions }: ScoredBlock,
  predicted: { marks: Int32Array; expectedWaits: Float64Array },
  tallyOf: (event: number) => Float64Array,
): void {
  const { space } = model;
  if (!space || !positions) return;
  const expected = expectedPositions(law, model, { rows: at.rows, waits: at.waits.map(() => 0) }, predicted);
  const bounds = law.space?.logDensityBound?.(at, marks, positions);
  expected?.forEach((guess, event) => {
    const truth = positions.map((axis) => axis[event]);
    const tally = tallyOf(event);
    if (truth.some(Number.isNaN)) return;
    const add = (count: number, slot: number, value: number): void => {
      tally[count]++;
      tally[slot] += value;
    };
    if (bounds) add(SLOT.bounded, SLOT.spaceBound, bounds[event]);
    if (space.kind === "places") add(SLOT.atPlaces, SLOT.correctPlace, guess[0] === truth[0] ? 1 : 0);
    else add(SLOT.measured, SLOT.distance, distanceBetween(space, guess, truth));
    if (space.kind === "geographic") add(SLOT.onGlobe, SLOT.distanceKm, greatCircleKm(guess, truth));
  });
}
