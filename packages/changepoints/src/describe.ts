import { countAtMost, logSumExp } from "@aftershock/numerics";
import type { Detection, Search } from "./detectors/detector";
import { differencesOf } from "./differences";
import type { Behaviour, ChangeCurves, ChangePoint, Segment } from "./results";
import { bestSplit, gainProfile } from "./searches/best-split";
import type { ScoreCurve, SegmentModel } from "./segment-model";
import { HawkesSegments } from "./segment-models/hawkes";
import { PoissonSegments } from "./segment-models/poisson";
import { sampleSegments, segmentsOf, stepStart, type Timeline } from "./timeline";

export interface Description {
  changePoints: ChangePoint[];
  segments: Segment[];
  curves: ChangeCurves;
  /** The share of all events that come in bursts. */
  branchingRatio: number;
}

const CURVE_POINTS = 600;
const RATE_BINS = 200;
const EVENTS_SHOWN = 2000;
/** Each side of an interval leaves out this much of the likelihood. */
const TAIL = 0.015;
const SAMPLE_SIZE = 50_000;
/** In nats: past this, a change with no p-value is taken to be real. */
const STRONG_GAIN = 15;

/** Turns a detector's indices into times, intervals and the behaviour of each segment, in one way for all detectors. */
export function describe(search: Search<{ memory?: number }>, markCount: number, detection: Detection): Description {
  const { timeline, quota, options } = search;
  const { changes, family, dispersion = 1 } = detection;
  const indices = changes.map(({ index }) => index);
  const ranges = segmentsOf(indices, timeline.size);
  // Poisson segments need the Hawkes fit only for their branching ratios, which a sample gives well enough.
  const sample = family === "hawkes" ? { timeline, changes: indices } : sampleSegments(timeline, indices, SAMPLE_SIZE);
  const kernels = HawkesSegments.of(sample.timeline, options.memory);
  const hawkes = kernels.model(kernels.fitKernel(sample.changes));
  const sampleRanges = segmentsOf(sample.changes, sample.timeline.size);
  const model = family === "hawkes" ? hawkes : PoissonSegments.of(timeline);
  const edges = [timeline.start, ...indices.map((index, at) => timeOf(timeline, index, ranges[at][0])), timeline.end];
  const segments = ranges.map(([from, to], at): Segment => {
    const counts = new Float64Array(markCount);
    for (const mark of timeline.marks.subarray(from, to)) counts[mark]++;
    return {
      start: edges[at],
      end: edges[at + 1],
      events: to - from,
      rate: (to - from) / ((edges[at + 1] - edges[at]) * timeline.trialCount),
      markShares: Array.from(counts, (count) => count / (to - from)),
      branchingRatio: hawkes.fit(...sampleRanges[at]).drivenShare,
    };
  });
  const profiles = indices.map((index, at) => gainProfile(model, ranges[at][0], ranges[at + 1][1], quota.least, index));
  const changePoints = changes.map(({ index, gain, pValue }, at): ChangePoint => {
    const [first, last] = likelyOffsets(profiles[at], dispersion).map((offset) => ranges[at][0] + offset);
    return {
      time: edges[at + 1],
      index,
      score: gain,
      ...(pValue !== undefined && { pValue }),
      interval: { start: stepStart(timeline, Math.min(first, index) - 1), end: timeline.times[Math.max(last, index)] },
      before: behaviourOf(segments[at]),
      after: behaviourOf(segments[at + 1]),
      differences: differencesOf(
        segments[at],
        segments[at + 1],
        pValue === undefined ? gain > STRONG_GAIN : pValue < 0.05,
      ),
    };
  });
  const curve = detection.curve ?? profileCurve(model, ranges, profiles, quota.least);
  return {
    changePoints,
    segments,
    curves: { segmentModel: family, threshold: detection.threshold, ...plotted(timeline, curve) },
    branchingRatio:
      segments.reduce((sum, { events, branchingRatio }) => sum + events * branchingRatio, 0) / timeline.size,
  };
}

/**
 * A change's time: after the last event of the earlier segment, by half the gap to the next event or half that
 * segment's mean gap, whichever is less.
 */
function timeOf(timeline: Timeline, index: number, segmentStart: number): number {
  const last = timeline.times[index - 1];
  const usualGap = (last - stepStart(timeline, segmentStart)) / (index - segmentStart);
  return last + Math.min(timeline.times[index] - last, usualGap) / 2;
}

/** The first and last offset of the central interval of the normalised likelihood over the change's position. */
function likelyOffsets(profile: Float64Array, dispersion: number): number[] {
  const tempered = profile.map((gain) => gain / dispersion);
  const total = logSumExp(tempered);
  let mass = 0;
  const cumulative = tempered.map((gain) => {
    mass += Math.exp(gain - total);
    return mass;
  });
  return [TAIL, 1 - TAIL].map((level) => countAtMost(cumulative, level));
}

function behaviourOf({ rate, markShares, branchingRatio }: Segment): Behaviour {
  return { rate, markShares, branchingRatio };
}

/** The upper envelope of the changes' profiles; with no change, the profile of the best one that was turned down. */
function profileCurve(
  model: SegmentModel,
  ranges: [number, number][],
  profiles: Float64Array[],
  least: number,
): ScoreCurve {
  const { size } = model;
  const shown =
    profiles.length > 0 ? profiles : [gainProfile(model, 0, size, least, bestSplit(model, 0, size, least).index)];
  const envelope = new Float64Array(size);
  for (const [at, profile] of shown.entries()) {
    const from = ranges[at][0];
    for (let offset = 1; offset < profile.length; offset++) {
      envelope[from + offset] = Math.max(envelope[from + offset], profile[offset]);
    }
  }
  return Array.from(envelope.subarray(1), (gain, offset) => ({ index: offset + 1, gain }));
}

function plotted(timeline: Timeline, curve: ScoreCurve): Pick<ChangeCurves, "score" | "rate" | "events"> {
  const { size, times, marks, start, end, trialCount } = timeline;
  const peaks = new Map<number, ScoreCurve[number]>();
  for (const point of curve) {
    const bin = Math.floor(((times[point.index - 1] - start) / (end - start)) * CURVE_POINTS);
    if (point.gain > (peaks.get(bin)?.gain ?? Number.NEGATIVE_INFINITY)) peaks.set(bin, point);
  }
  const bins = Math.min(RATE_BINS, Math.ceil(size / 5));
  const edge = (bin: number): number => start + ((end - start) * bin) / bins;
  const upTo = (bin: number): number => (bin === 0 ? 0 : bin === bins ? size : countAtMost(times, edge(bin)));
  const shown = Math.min(size, EVENTS_SHOWN);
  return {
    score: Array.from(peaks.values(), ({ index, gain }) => ({ time: times[index - 1], score: gain })),
    rate: Array.from({ length: bins }, (_, bin) => ({
      start: edge(bin),
      end: edge(bin + 1),
      rate: ((upTo(bin + 1) - upTo(bin)) * bins) / ((end - start) * trialCount),
    })),
    events: Array.from({ length: shown }, (_, at) => Math.floor((at * size) / shown)).map((event) => ({
      time: times[event],
      mark: marks[event],
    })),
  };
}
