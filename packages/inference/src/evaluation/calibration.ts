import { countAtMost, criticalKsStatistic, mean, uniformityTest } from "@aftershock/numerics";
import type { Diagnostics, Metrics } from "./results";

const TIME_LEVELS = 50;
const CONFIDENCE_BINS = 10;
const QQ_POINTS = 200;

type TimeFit = Pick<Metrics, "pce" | "ksStatistic" | "ksPValue"> & Pick<Diagnostics, "qq" | "timeCalibration">;

/**
 * Under the true model the time-rescaled gaps are independent unit exponentials, and so 1 − exp(−gap), the predicted
 * probability of a shorter wait, is uniform. PCE is the mean departure from that, and the KS statistic the largest.
 */
export function checkRescaledGaps(gaps: Float64Array): TimeFit {
  const sorted = gaps.toSorted();
  const uniforms = sorted.map((gap) => -Math.expm1(-gap));
  const timeCalibration = Array.from({ length: TIME_LEVELS }, (_, index) => {
    const level = (index + 1) / TIME_LEVELS;
    return { level, observed: countAtMost(uniforms, level) / gaps.length };
  });
  const { statistic, pValue } = uniformityTest(uniforms);
  const pce = mean(timeCalibration.map(({ level, observed }) => Math.abs(observed - level)));
  return { pce, ksStatistic: statistic, ksPValue: pValue, timeCalibration, qq: qqPoints(sorted) };
}

/** Points spaced evenly along the axis of expected values, so that the tail is not reduced to its last point. */
function qqPoints(sorted: Float64Array): Diagnostics["qq"] {
  const count = sorted.length;
  const band = criticalKsStatistic(count);
  const exponential = (level: number): number => -Math.log1p(-level);
  const farthest = Math.log(2 * count);
  const rankAt = (point: number): number =>
    count <= QQ_POINTS ? point : Math.floor(-count * Math.expm1((-farthest * point) / (QQ_POINTS - 1)));
  const ranks = new Set(Array.from({ length: Math.min(count, QQ_POINTS) }, (_, point) => rankAt(point)));
  return Array.from(ranks, (rank) => {
    const level = (rank + 0.5) / count;
    return {
      expected: exponential(level),
      observed: sorted[rank],
      lower: exponential(Math.max(0, level - band)),
      upper: level + band < 1 ? exponential(level + band) : null,
    };
  });
}

/** Gathers how often the likeliest mark was right, by how sure the model was. */
export class MarkCalibration {
  private readonly bins = Array.from({ length: CONFIDENCE_BINS }, () => ({ confidence: 0, correct: 0, events: 0 }));

  add(confidence: number, isCorrect: boolean): void {
    const bin = this.bins[Math.min(CONFIDENCE_BINS - 1, Math.floor(confidence * CONFIDENCE_BINS))];
    bin.confidence += confidence;
    bin.correct += isCorrect ? 1 : 0;
    bin.events++;
  }

  /** ECE is the gap between confidence and accuracy, averaged over the bins by their numbers of events. */
  result(): Pick<Metrics, "ece"> & Pick<Diagnostics, "markCalibration"> {
    const used = this.bins.filter((bin) => bin.events > 0);
    const gap = used.reduce((total, bin) => total + Math.abs(bin.confidence - bin.correct), 0);
    return {
      ece: gap / used.reduce((total, bin) => total + bin.events, 0),
      markCalibration: used.map(({ confidence, correct, events }) => ({
        confidence: confidence / events,
        accuracy: correct / events,
        events,
      })),
    };
  }
}
