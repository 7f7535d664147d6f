import { Random } from "@aftershock/base";
import { type EventLog, type EventSequence, scoredSpan } from "@aftershock/events";
import { addScaled } from "@aftershock/numerics";
import { boundaryWeight, eventWeights, noisyWaits, type ScoreSettings } from "../../score-matching";
import { HawkesFeatures } from "./features";
import type { Order } from "./kernel";
import type { HawkesModel } from "./layout";

interface HawkesScoreSettings extends ScoreSettings {
  markWeight: number;
  /** The width of a half-sine kernel: that long after each event the score jumps. */
  corner?: number;
}

/** The conditional score ψ = λ′/λ − λ of the next event's time, and ψ′, with time in mean gaps. */
export class HawkesScore {
  value = 0;
  slope = 0;
  /** What `addGradient` has gathered: for the sum of all rows, and then for the shape parameters. */
  readonly gradient: Float64Array;
  /** The features of orders 0, 1 and 2 at the last wait read. */
  readonly blocks: Float64Array[];
  /** λ, λ′ and λ″ of the total intensity at the last wait read. */
  readonly jet = new Float64Array(3);
  private readonly totals: Float64Array;
  private orders = 0;

  constructor(
    { layout, point }: HawkesModel,
    private readonly features: HawkesFeatures,
    private readonly meanGap: number,
  ) {
    this.totals = layout.totals(point);
    this.gradient = new Float64Array(layout.width + layout.size - layout.shapeStart);
    this.blocks = Array.from(this.jet, () => features.createBlock());
  }

  /** `value` needs derivatives up to order 1, and `slope` up to 2. */
  read(wait: number, highest: Order): void {
    const { features, blocks, jet } = this;
    this.orders = highest + 1;
    for (let order = 0, unit = this.meanGap; order <= highest; order++, unit *= this.meanGap) {
      features.read(wait, order as Order, blocks[order]);
      jet[order] = unit * features.combine(blocks[order], this.totals, 0);
    }
    const growth = jet[1] / jet[0];
    this.value = growth - jet[0];
    this.slope = jet[2] / jet[0] - growth * growth - jet[1];
  }

  /** Gathers the gradient of byValue × ψ + bySlope × ψ′ + byLog × log λ. */
  addGradient(byValue: number, bySlope: number, byLog: number): void {
    const { features, blocks, totals, gradient, jet } = this;
    const level = jet[0];
    const growth = jet[1] / level;
    for (let order = 0, unit = this.meanGap; order < this.orders; order++, unit *= this.meanGap) {
      let factor = bySlope / level;
      if (order === 1) factor = (byValue - 2 * bySlope * growth) / level - bySlope;
      if (order === 0) {
        factor = (byLog - byValue * growth + bySlope * (2 * growth * growth - jet[2] / level)) / level - byValue;
      }
      features.addGradient(blocks[order], totals, 0, unit * factor, gradient, totals.length);
    }
  }
}

/** The autoregressive score-matching loss of a log plus the marks' cross-entropy, summed over its scored events. */
export function hawkesScoreLoss(
  log: EventLog,
  settings: HawkesScoreSettings,
  pace?: () => Promise<void>,
): (model: HawkesModel) => Promise<{ value: number; gradient: Float64Array }> {
  const { objective, meanGap, markWeight, noiseSamples } = settings;
  const weights = objective === "dsm" ? [] : log.sequences.map((sequence) => weightsOf(sequence, settings));
  return async (model) => {
    const { layout, point } = model;
    const features = new HawkesFeatures(model);
    const score = new HawkesScore(model, features, meanGap);
    const gradient = new Float64Array(layout.size);
    const random = new Random(settings.seed);
    let value = 0;
    let number = 0;
    /** The part of the first wait that passed before the scored span. */
    let unscored = 0;

    const denoise = (wait: number, index: number): void => {
      const { times, window } = log.sequences[number];
      const limit = (window?.end ?? Number.POSITIVE_INFINITY) - times[index] + wait - unscored;
      for (const noisy of noisyWaits((wait - unscored) / meanGap, limit / meanGap, settings, random)) {
        score.read(unscored + noisy.wait * meanGap, 1);
        value += (score.value * (score.value / 2 - noisy.score)) / noiseSamples;
        score.addGradient((score.value - noisy.score) / noiseSamples, 0, 0);
      }
      score.read(wait, 0);
      score.addGradient(0, 0, markWeight);
      unscored = 0;
    };
    const match = (wait: number, index: number): void => {
      const height = weights[number].values[index];
      const slope = weights[number].slopes[index];
      score.read(wait, 2);
      value += height * (0.5 * score.value ** 2 + score.slope) + slope * score.value;
      score.addGradient(height * score.value + slope, height, markWeight);
    };
    const open = (wait: number, sequence: number): void => {
      [unscored, number] = [wait, sequence];
    };
    const event = (wait: number, mark: number, index: number): void => {
      (objective === "dsm" ? denoise : match)(wait, index);
      const row = mark * layout.width;
      const own = features.combine(score.blocks[0], point, row);
      value -= markWeight * Math.log((own * meanGap) / score.jet[0]);
      features.addGradient(score.blocks[0], point, row, -markWeight / own, gradient, layout.shapeStart);
    };
    await features.sweep(log.sequences, { open, event }, pace);
    for (let index = 0; index < layout.shapeStart; index++) gradient[index] += score.gradient[index % layout.width];
    addScaled(gradient.subarray(layout.shapeStart), 1, score.gradient.subarray(layout.width));
    return { value, gradient };
  };
}

/**
 * Integration by parts fails across a jump of the score, so the weights also vanish wherever a half-sine kernel ends.
 */
function weightsOf(sequence: EventSequence, settings: HawkesScoreSettings): ReturnType<typeof eventWeights> {
  const { objective, scoreWeight, meanGap, corner } = settings;
  const weights = eventWeights(sequence, objective === "wsm" ? scoreWeight : undefined, meanGap);
  const span = scoredSpan(sequence);
  if (!span || corner === undefined || objective !== "wsm") return weights;
  const { times } = sequence;
  const end = sequence.window?.end ?? Number.POSITIVE_INFINITY;
  for (let index = span.first, oldest = 0; index < times.length; index++) {
    const time = times[index];
    while (oldest < index && times[oldest] + corner <= time) oldest++;
    const previous = index === span.first ? span.start : times[index - 1];
    const from = oldest > 0 ? Math.max(previous, times[oldest - 1] + corner) : previous;
    const to = oldest < index ? Math.min(end, times[oldest] + corner) : end;
    const weight = boundaryWeight(scoreWeight, (time - from) / meanGap, (to - time) / meanGap, (to - from) / meanGap);
    weights.values[index] = weight.value;
    weights.slopes[index] = weight.slope;
  }
  return weights;
}
