import { spectralRadius } from "@aftershock/numerics";
import type { NextEventLaw, PointProcess } from "@aftershock/process";
import { stateProcess } from "../state-process";
import type { StepKernels } from "./bins";
import { KernelTable, StepState } from "./step-state";

/** Matrices have a row for each triggered mark and a column for each triggering one. */
export type KernelParameters = {
  baseline: number[];
  branching: number[][];
  spectralRadius: number;
  support: number;
  /** Each bin's first and last age, and each kernel's height in it. */
  kernels: { bins: [number, number][]; heights: number[][][] };
};

export function describeKernels({ edges, baselines, heights }: StepKernels): KernelParameters {
  const marks = baselines.length;
  const bins = Array.from(edges.subarray(1), (end, bin): [number, number] => [edges[bin], end]);
  const nested = Array.from(baselines, (_, target) =>
    Array.from(baselines, (_rate, source) => {
      const first = (target * marks + source) * bins.length;
      return [...heights.subarray(first, first + bins.length)];
    }),
  );
  const areaOf = (kernel: number[]): number =>
    bins.reduce((area, [from, to], bin) => area + kernel[bin] * (to - from), 0);
  const branching = nested.map((row) => row.map(areaOf));
  return {
    baseline: [...baselines],
    branching,
    spectralRadius: spectralRadius(branching),
    support: edges[bins.length],
    kernels: { bins, heights: nested },
  };
}

export function stepKernelProcess(kernels: StepKernels): PointProcess {
  const table = new KernelTable(kernels);
  const { marks } = table;
  const closedForms = (size: number, states: StepState[]): Partial<NextEventLaw> => ({
    tail({ rows, waits }) {
      const tails = new Float64Array(rows.length * marks);
      for (const [query, row] of rows.entries()) tails.set(states[row].beyond(waits[query]).masses, query * marks);
      return tails;
    },
    moments() {
      const probabilities = new Float64Array(size * marks);
      const meanWaits = new Float64Array(size * marks);
      for (const [row, state] of states.entries()) {
        const { masses, moments } = state.beyond(0);
        probabilities.set(masses, row * marks);
        for (let mark = 0; mark < marks; mark++) meanWaits[row * marks + mark] = moments[mark] / masses[mark];
      }
      return { probabilities, meanWaits };
    },
  });
  return stateProcess({
    markCount: marks,
    begin: () => new StepState(table),
    closedForms: (size, states) => closedForms(size, states as StepState[]),
    parameters: describeKernels(kernels),
  });
}
