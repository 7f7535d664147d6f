import { InputError, type Random } from "@aftershock/base";
import type { PointProcess } from "@aftershock/process";
import { type EventDetails, type ProcessState, stateProcess } from "./state-process";

/**
 * A process as a few plain functions, in the data's units. `State` is whatever it remembers of a history. States are
 * shared between paths, so `after` returns a new one and changes none.
 */
export interface IntensityModel<State> {
  /** The number of marks. */
  marks: number;
  /** Each mark's intensity, `wait` after the history's last event. */
  intensity(wait: number, state: State): ArrayLike<number>;
  /** The state of an empty history at `time`. A process with no memory needs neither this nor `after`. */
  begin?(time: number): State;
  /** The state after one more event, which came `wait` after the last. */
  after?(wait: number, mark: number, state: State, details?: EventDetails): State;
  /** The integral of the total intensity over (0, wait]. Left out, it is integrated numerically. */
  compensator?(wait: number, state: State): number;
  /** One draw of the next wait. Left out, the compensator is inverted. */
  sampleWait?(random: Random, state: State): number;
  /** What a person should read of the fit, as JSON. */
  parameters?: Record<string, unknown>;
}

/** The process that some intensities define. Likelihoods, predictions, forecasts and samples all follow from them. */
export function intensityProcess<State = undefined>(model: IntensityModel<State>): PointProcess {
  const { marks, intensity, begin, after, compensator, sampleWait, parameters } = model;
  const wrap = (state: State): ProcessState => ({
    intensity(wait, out, offset) {
      const rates = intensity(wait, state);
      if (rates?.length !== marks) {
        throw new InputError(`The model's "intensity" must return a list of ${marks} rates, one for each mark.`);
      }
      out.set(rates, offset);
    },
    compensator: (wait) => compensator?.(wait, state) ?? Number.NaN,
    sampleWait: (random) => sampleWait?.(random, state) ?? Number.NaN,
    after: (wait, mark, details) => wrap(after ? after(wait, mark, state, details) : state),
  });
  const process = stateProcess({
    markCount: marks,
    begin: (time) => wrap(begin?.(time) as State),
    // A law without one of these members has it found numerically.
    closedForms: () => ({ ...(!compensator && { compensator: undefined }), ...(!sampleWait && { sample: undefined }) }),
    parameters,
  });
  return sampleWait ? process : { ...process, draw: undefined };
}
