import type { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import type { NetworkContext } from "../../neural/network";
import { type Columns, Frame, toColumns } from "../frame";
import { fromTraining, spaceOf } from "../needs";
import { pointsTensor } from "../position-tensors";
import { drawFromFlow, exactFlowLogDensities, type Flow, flowLogDensities, flowMeans, type Stage } from "./flow";
import { networkStage } from "./network-stage";
import type { FlowOptions } from "./options";
import type { PlacesInTime } from "./placed-process";

const POINTS_PER_SLICE = 1024;
/** The mean is found at the ends of this many equal parts of the training period, and interpolated between them. */
const MEAN_PARTS = 16;
const MEAN_NODES = 512;
const MEAN_STEPS = 8;

/**
 * A flow that reads no history. If it varies in time, it first carries a position from its event's time back to the
 * start of the training period. Beyond that period it stays as it was at the nearer end.
 */
export class FlowInTime implements PlacesInTime {
  private readonly frame: Frame;
  private readonly period: Float64Array;
  private readonly timed?: (times: Tensor) => Stage;
  private readonly fixed: (() => Stage)[];
  private means?: number[][];

  constructor(
    private readonly context: NetworkContext<FlowOptions>,
    variesInTime: boolean,
  ) {
    const { spec, parameters, train } = context;
    const { flowWidth, stages } = spec.options;
    this.frame = new Frame(spaceOf(spec), parameters.fixed("frame", fromTraining(train, Frame.measure)));
    this.period = parameters.fixed("period", fromTraining(train, periodOf));
    const stage = (name: string) => networkStage(parameters, name, this.frame.dimensions, flowWidth);
    this.fixed = Array.from({ length: stages }, (_, index) => stage(`flow.${index}`));
    this.timed = variesInTime ? stage("flow.timed") : undefined;
  }

  /** By training's few steps. It can be differentiated. */
  roughLogDensities(times: Float64Array, positions: Columns): Tensor {
    const stages = this.flowAt(this.sharesOf(times))();
    const points = pointsTensor(this.frame.standardise(positions));
    return tf.sub(flowLogDensities(stages, points, this.context.spec.options.flowSteps), this.frame.logVolume);
  }

  logDensity(times: Float64Array, positions: Columns): Float64Array {
    const standard = this.frame.standardise(positions);
    const logs = this.inSlices(times, (flow, from, to) =>
      exactFlowLogDensities(flow, pointsTensor(standard.map((axis) => axis.subarray(from, to)))),
    );
    return Float64Array.from(logs, (value) => value - this.frame.logVolume);
  }

  sample(times: Float64Array, random: Random): Columns {
    const { dimensions } = this.frame;
    const points = this.inSlices(times, (flow, from, to) => drawFromFlow(flow, to - from, dimensions, random));
    return this.frame.restore(toColumns(points, dimensions));
  }

  mean(times: Float64Array): Columns {
    const { dimensions } = this.frame;
    const parts = this.timed ? MEAN_PARTS : 0;
    const knots = Float64Array.from({ length: parts + 1 }, (_, knot) => knot / MEAN_PARTS);
    this.means ??= tf.tidy(() => flowMeans(this.flowAt(knots), knots.length, dimensions, MEAN_NODES, MEAN_STEPS));
    const { means } = this;
    const points = Array.from(this.sharesOf(times), (share) => {
      const before = Math.floor(share * parts);
      const past = share * parts - before;
      return means[before].map((value, axis) => (1 - past) * value + past * means[Math.min(before + 1, parts)][axis]);
    });
    return this.frame.restore(toColumns(points, dimensions));
  }

  dispose(): void {
    this.context.parameters.dispose();
  }

  /** How much of the training period lies before each time. */
  private sharesOf(times: Float64Array): Float64Array {
    const [start, end] = this.period;
    return times.map((time) => Math.max(0, Math.min(1, (time - start) / (end - start))) || 0);
  }

  private flowAt(shares: Float64Array): Flow {
    const { timed, fixed } = this;
    const all = pointsTensor([shares]);
    return (points) => {
      const rest = fixed.map((stage) => stage());
      return timed ? [timed(points ? pickRows(all, points) : all), ...rest] : rest;
    };
  }

  private inSlices<Item>(
    times: Float64Array,
    answer: (flow: Flow, from: number, to: number) => ArrayLike<Item>,
  ): Item[] {
    const shares = this.sharesOf(times);
    const items: Item[] = [];
    for (let from = 0; from < times.length; from += POINTS_PER_SLICE) {
      const to = Math.min(times.length, from + POINTS_PER_SLICE);
      tf.tidy(() => void items.push(...Array.from(answer(this.flowAt(shares.subarray(from, to)), from, to))));
    }
    return items;
  }
}

function periodOf({ sequences }: EventLog): number[] {
  const start = sequences.reduce((least, { times }) => Math.min(least, times[0] ?? least), Infinity);
  const end = sequences.reduce((most, { times }) => Math.max(most, times.at(-1) ?? most), -Infinity);
  return [start, end];
}
