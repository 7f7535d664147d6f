import type { Random } from "@aftershock/base";
import { sum } from "@aftershock/numerics";
import type { NextEventLaw, PointProcess, SpaceLaw, Waits } from "@aftershock/process";
import { type EventDetails, type ProcessState, stateProcess } from "../classical/state-process";
import { type ScoredCounts, UNSEEN_COUNT } from "../classical/training-counts";
import { type Frame, toColumns } from "./frame";

/** A history whose next position is a mixture of a background and kernels on earlier events. All in standard units. */
export interface ClusterState extends ProcessState {
  after(wait: number, mark: number, details?: EventDetails): ClusterState;
  logDensity(wait: number, point: number[]): number;
  mean(wait: number): number[];
  draw(wait: number, random: Random): number[];
}

export interface ClusterModel {
  markCount: number;
  frame: Frame;
  empty: ClusterState;
  parameters: Record<string, unknown>;
  closedForms(size: number): Partial<NextEventLaw>;
}

/** The process of a float64 model of positions. */
export function clusterProcess({ markCount, frame, empty, parameters, closedForms }: ClusterModel): PointProcess {
  const process = stateProcess({
    markCount,
    parameters,
    begin: () => empty,
    closedForms: (size, states) => ({ ...closedForms(size), space: spaceLaw(states as ClusterState[], frame) }),
  });
  // The short cut for simulation draws no positions.
  return { ...process, draw: undefined };
}

export function spaceLaw(states: ClusterState[], frame: Frame): SpaceLaw {
  const positionsOf = (
    { rows, waits }: Waits,
    point: (state: ClusterState, wait: number) => number[],
  ): Float64Array[] =>
    frame.restore(
      toColumns(
        Array.from(rows, (row, query) => point(states[row], waits[query])),
        frame.dimensions,
      ),
    );
  return {
    logDensity({ rows, waits }, _, positions) {
      const standard = frame.standardise(positions);
      return waits.map(
        (wait, query) =>
          states[rows[query]].logDensity(
            wait,
            standard.map((axis) => axis[query]),
          ) - frame.logVolume,
      );
    },
    mean: (at) => positionsOf(at, (state, wait) => state.mean(wait)),
    sample: (at, _, random) => positionsOf(at, (state, wait) => state.draw(wait, random)),
  };
}

/** For models in which the mark is independent of all else: each mark's share, never 0. */
export function sharesOf({ byMark }: ScoredCounts): Float64Array {
  const counts = byMark.map((count) => count || UNSEEN_COUNT);
  const total = sum(counts);
  return counts.map((count) => count / total);
}

export function squaredDistance(first: number[], second: number[]): number {
  let total = 0;
  for (let axis = 0; axis < first.length; axis++) total += (first[axis] - second[axis]) * (first[axis] - second[axis]);
  return total;
}

/** The mean of some points by their weights, which need not sum to 1. */
export function weightedMean(pointOf: (index: number) => number[], weights: Float64Array): number[] {
  const total = sum(weights);
  const mean = pointOf(0).map(() => 0);
  for (let index = 0; index < weights.length; index++) {
    const point = pointOf(index);
    for (let axis = 0; axis < mean.length; axis++) mean[axis] += (weights[index] / total) * point[axis];
  }
  return mean;
}
