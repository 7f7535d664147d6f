import type { NextEventLaw, PointProcess } from "@aftershock/process";
import { stateProcess } from "../../classical/state-process";
import { spaceLaw } from "../cluster-process";
import { etasParticles } from "./particles";
import { EtasState } from "./state";
import type { EtasValues } from "./values";

export function etasProcess(values: EtasValues): PointProcess {
  const empty = EtasState.empty(values);
  const process = stateProcess({
    markCount: values.shares.length,
    begin: () => empty,
    closedForms: (_, states) => closedForms(values, states as EtasState[]),
  });
  // The short cut for simulation draws no positions.
  return { ...process, draw: undefined, particles: etasParticles(values) };
}

function closedForms({ frame, shares, magnitudes }: EtasValues, states: EtasState[]): Partial<NextEventLaw> {
  return {
    sampleMagnitudes: magnitudes.sampler(),
    moments() {
      const probabilities = new Float64Array(states.length * shares.length);
      const meanWaits = new Float64Array(probabilities.length);
      for (const [row, state] of states.entries()) {
        probabilities.set(shares, row * shares.length);
        meanWaits.fill(state.meanWait(), row * shares.length, (row + 1) * shares.length);
      }
      return { probabilities, meanWaits };
    },
    space: {
      ...spaceLaw(states, frame),
      logDensity({ rows, waits }, _, positions) {
        const standard = frame.standardise(positions);
        const queries = Array.from(rows, (row, query) => ({
          state: states[row],
          wait: waits[query],
          point: standard.map((axis) => axis[query]),
        }));
        return EtasState.logDensities(queries).map((log) => log - frame.logVolume);
      },
    },
  };
}
