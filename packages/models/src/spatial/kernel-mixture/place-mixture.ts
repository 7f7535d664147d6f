import type { Random } from "@aftershock/base";
import type { Scaling } from "@aftershock/process";
import { logSoftmaxAt, type Tensor, tf } from "@aftershock/tensor";
import { SHORTEST_WAIT } from "../../neural/batching/steps";
import { LONGEST_WAIT, pickRows } from "../../neural/heads/query-slices";
import { type Layer, linear } from "../../neural/layers";
import type { NetworkContext } from "../../neural/network";
import { normal, uniform, zeros } from "../../neural/training/parameters";
import { type Frame, NARROWEST_KERNEL } from "../frame";
import type { LocatedEvents } from "../located-events";
import { drawFromKernel } from "../power-law-kernel";
import { logDistance, type RecentEvents } from "../recent-events";
import { squaredGap } from "../sites";
import { Background } from "./background";
import { logKernel, tailOf } from "./kernel-terms";
import type { LongMemory } from "./long-memory";
import type { KernelMixtureOptions } from "./options";
import type { Recall } from "./recall";

export interface MixtureState {
  /** The GRU's state: [rows, width]. */
  histories: Tensor;
  /** What each slot of `recent` tells the kernel network of its event: [slots, kernelWidth]. */
  keys: Tensor;
  recent: RecentEvents;
  /** With long memory. */
  recall?: Recall;
}

/** The mixture after each of some histories, given the wait and the mark. */
interface Kernels {
  /** The background's kernels, the recent events', latest first, and with long memory one for all that ETAS triggers. */
  logits: Tensor;
  /** Of the recent events' kernels: [queries, window]. */
  logWidths: Tensor;
  tails: Tensor;
  slots: Int32Array;
}

const PAIR_FEATURES = 3;
const LOG_NARROWEST = Math.log(NARROWEST_KERNEL);
/** Before anything is learned, a kernel's weight falls as this power of its age, as by Omori's law. */
const FIRST_DECAY = 0.8;
const ABSENT = -1e4;
/** Before anything is learned, the rates of ETAS count this much more, in logarithms, so that it starts from them. */
const HEAD_START = 2.5;

/** The density of the next position, in standard coordinates. */
export class PlaceMixture {
  private readonly background: Background;
  private readonly scaling: Scaling;
  private readonly count: number;
  private readonly marks: Tensor;
  private readonly layers: Record<"situation" | "query" | "pair" | "kernel" | "background", Layer>;
  private readonly memoryLayers?: Record<"rate" | "weight", Layer>;

  constructor(context: NetworkContext<KernelMixtureOptions>, frame: Frame, memory?: LongMemory) {
    const { parameters, spec } = context;
    const { width, kernelWidth } = spec.options;
    this.scaling = spec.scaling;
    this.background = new Background(context, frame, memory?.map);
    this.count = this.background.size;
    this.marks = parameters.define("places.marks", [spec.marks.length, kernelWidth], normal(0.3));
    const startingKernel = (output: number): number => [-1.5, 3.5, -0.5][output];
    this.layers = {
      situation: linear(parameters, "places.situation", width + kernelWidth + 1, width, { activation: "tanh" }),
      query: linear(parameters, "places.query", width, kernelWidth),
      pair: linear(parameters, "places.pair", PAIR_FEATURES, kernelWidth),
      kernel: linear(parameters, "places.kernel", kernelWidth, 3, { weight: uniform(0.1), bias: startingKernel }),
      background: linear(parameters, "places.background", width, 1, { weight: zeros }),
    };
    this.memoryLayers = memory && {
      rate: linear(parameters, "places.memory.rate", 1, width),
      weight: linear(parameters, "places.memory.weight", width, 1, { weight: zeros }),
    };
  }

  /** [events] */
  logDensities(state: MixtureState, events: LocatedEvents): Tensor {
    const { logits, logWidths, tails, slots } = this.kernels(state, events);
    const { size, positions: centres } = state.recent;
    const squares = new Float32Array(slots.length);
    for (const [axis, own] of events.positions.entries()) {
      for (let event = 0, pair = 0; event < own.length; event++) {
        for (let rank = 0; rank < size; rank++, pair++) {
          const difference = own[event] - centres[axis][slots[pair]] || 0;
          squares[pair] += difference * difference;
        }
      }
    }
    const scaled = tf.mul(tf.tensor(squares, tails.shape), tf.exp(tf.mul(logWidths, -2)));
    const ofRecent = tf.sub(logKernel(scaled, tails, centres.length), tf.mul(logWidths, centres.length));
    const ofBackground = this.background.logDensities(events.positions);
    const ofMemory = state.recall ? [tf.tensor2d(state.recall.logDensities(events), [events.rows.length, 1])] : [];
    const joint = tf.add(logits, tf.concat([ofBackground, ofRecent, ...ofMemory], 1));
    // Bayes' rule for the first kernel, p = prior × density / posterior, takes two fused calls and no log-sum-exp.
    const first = new Int32Array(events.rows.length);
    const density = tf.reshape(tf.slice(ofBackground, [0, 0], [-1, 1]), [-1]);
    return tf.add(density, tf.sub(logSoftmaxAt(logits, first), logSoftmaxAt(joint, first)));
  }

  means(state: MixtureState, queries: LocatedEvents): number[][] {
    const { weights, centreOf } = this.read(state, queries);
    const last = this.count + state.recent.size;
    return weights.map((own, query) => {
      const triggered = state.recall?.meanPosition(queries.rows[query], queries.waits[query]);
      return state.recent.positions.map((_, axis) => {
        let mean = triggered ? own[last] * triggered[axis] : 0;
        for (let kernel = 0; kernel < last; kernel++) {
          if (own[kernel] > 0) mean += own[kernel] * centreOf(query, kernel, axis);
        }
        return mean;
      });
    });
  }

  draw(state: MixtureState, queries: LocatedEvents, random: Random): number[][] {
    const { weights, centreOf, kernels, background } = this.read(state, queries);
    const logWidths = kernels.logWidths.dataSync();
    const tails = kernels.tails.dataSync();
    return weights.map((own, query) => {
      const kernel = random.categorical(own);
      // Rounding can leave the draw on the last kernel though it is absent.
      if (kernel < this.count || own[kernel] === 0) return background.draw(kernel < this.count ? kernel : 0, random);
      if (state.recall && kernel === own.length - 1) {
        return state.recall.drawPosition(queries.rows[query], queries.waits[query], random);
      }
      const pair = query * state.recent.size + kernel - this.count;
      return drawFromKernel(tails[pair], background.centres.length, random).map(
        (offset, axis) => centreOf(query, kernel, axis) + Math.exp(logWidths[pair]) * offset,
      );
    });
  }

  private read(state: MixtureState, queries: LocatedEvents) {
    const kernels = this.kernels(state, queries);
    const background = this.background.shapes();
    const { size, positions } = state.recent;
    const shares = tf.exp(tf.logSoftmax(kernels.logits)).dataSync() as Float32Array;
    const width = kernels.logits.shape[1] ?? 0;
    return {
      kernels,
      background,
      weights: Array.from(queries.rows, (_, query) => shares.subarray(query * width, (query + 1) * width)),
      centreOf: (query: number, kernel: number, axis: number): number =>
        kernel < this.count
          ? background.centres[axis][kernel]
          : positions[axis][kernels.slots[query * size + kernel - this.count]],
    };
  }

  private kernels({ histories, keys, recent, recall }: MixtureState, { rows, waits, marks }: LocatedEvents): Kernels {
    const { size, positions, times } = recent;
    const { logGapMean, logGapDeviation } = this.scaling;
    const slots = new Int32Array(rows.length * size);
    const [logWaits, priors] = [rows.length, slots.length].map((length) => new Float32Array(length));
    const features = new Float32Array(slots.length * PAIR_FEATURES);
    const logRanks = Float64Array.from({ length: size }, (_, rank) => Math.log1p(rank) / 2 - 1);
    for (let query = 0, pair = 0; query < rows.length; query++) {
      const latest = recent.slotOf(rows[query]);
      const wait = Math.max(SHORTEST_WAIT, Math.min(waits[query], LONGEST_WAIT));
      logWaits[query] = (Math.log(wait) - logGapMean) / logGapDeviation;
      for (let rank = 0; rank < size; rank++, pair++) {
        const slot = latest - rank;
        slots[pair] = slot;
        priors[pair] = ABSENT;
        if (Number.isNaN(positions[0][slot])) continue;
        const logAge = Math.log(Math.max(0, times[latest] - times[slot]) + wait);
        priors[pair] = -FIRST_DECAY * logAge;
        features[pair * PAIR_FEATURES] = logAge / 2 - 0.5;
        features[pair * PAIR_FEATURES + 1] = logDistance(squaredGap(positions, latest, slot));
        features[pair * PAIR_FEATURES + 2] = logRanks[rank];
      }
    }
    const { layers, memoryLayers } = this;
    const shape = [rows.length, size];
    const logRates = recall && tf.tensor2d(recall.logTriggeredRates(rows, waits), [rows.length, 1]);
    let seen = pickRows(histories, rows);
    if (logRates && memoryLayers) seen = tf.add(seen, memoryLayers.rate(tf.div(tf.maximum(logRates, -6), 3)));
    const given = [seen, pickRows(this.marks, marks), tf.tensor2d(logWaits, [rows.length, 1])];
    const situation = layers.situation(tf.concat(given, 1));
    const ofPairs = tf.add(layers.pair(tf.tensor2d(features, [slots.length, PAIR_FEATURES])), pickRows(keys, slots));
    const hidden = tf.relu(tf.add(tf.reshape(ofPairs, [...shape, -1]), tf.expandDims(layers.query(situation), 1)));
    const outputs = tf.transpose(tf.reshape(layers.kernel(hidden), [-1, 3]));
    const [weights, widths, tails] = tf.split(outputs, 3).map((part) => tf.reshape(part, shape));
    const logits = [
      tf.add(layers.background(situation), this.background.logShares()),
      tf.add(weights, tf.tensor(priors, shape)),
    ];
    if (logRates && memoryLayers) {
      logits[0] = tf.add(logits[0], HEAD_START - 1);
      logits.push(tf.add(memoryLayers.weight(situation), tf.add(logRates, HEAD_START)));
    }
    return {
      logits: tf.concat(logits, 1),
      logWidths: tf.add(tf.softplus(widths), LOG_NARROWEST),
      tails: tailOf(tails),
      slots,
    };
  }
}
