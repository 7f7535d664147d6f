import type { Random } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { squaredDistance } from "../cluster-process";
import { Lineage, parentIn } from "./lineage";
import { EVENTS_PER_CALL, sourcesOf } from "./sources";
import type { Kernels } from "./values";

/** For `WalkOptions`. */
const FITTING_TOLERANCE = 1e-3;
/** Each event gets an equal part of this many draws, within limits. */
const ALL_DRAWS = 5e5;
const FEWEST_DRAWS = 16;
const MOST_DRAWS = 128;

/**
 * A few of each event's possible parents, drawn from all of them by their shares of its intensity. Events are numbered
 * through all the sequences that have any scored time, and times are in mean gaps.
 */
export interface ParentSample {
  /** For each event: */
  magnitudes: Float64Array;
  /** Its ages when the scored time starts and ends, the first at least 0. */
  firstAges: Float64Array;
  lastAges: Float64Array;
  /** As `Recorded` has them. */
  logShares: Float64Array;
  widthSlopes: Float64Array;
  tailSlopes: Float64Array;
  /** Its probability of being background. */
  spontaneous: Float64Array;
  /** The events that are scored, and where the pairs of each end. */
  scored: number[];
  pairEnds: number[];
  /** For each pair of a scored event and a parent: */
  parents: number[];
  ages: number[];
  /** The squared distance, or NaN if either has no position. */
  squares: number[];
  /** The part of the event's intensity that the pair stands for. */
  masses: number[];
  /** The scored time. */
  exposure: number;
}

/** The log without the sequences that have no scored time. */
export function scoredPart(log: EventLog): EventLog {
  return { ...log, sequences: log.sequences.filter((sequence) => scoredSpan(sequence)) };
}

/** `densities` are the background's at each event. */
export async function sampleParents(
  { sequences }: EventLog,
  kernels: Kernels,
  densities: Float64Array,
  random: Random,
  pause: () => Promise<void>,
): Promise<ParentSample> {
  const { meanGap } = kernels;
  const sample = emptySample(densities.length);
  const draws = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, Math.floor(ALL_DRAWS / densities.length)));
  let before = 0;
  for (const sequence of sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const lineage = new Lineage(kernels);
    const { parents } = lineage;
    for (let event = 0; event < sequence.times.length; event++) {
      if (event % EVENTS_PER_CALL === 0) await pause();
      const parent = parentIn(kernels, sequence, event, span.start);
      parents.push(parent);
      sample.magnitudes[before + event] = parent.magnitude;
      sample.firstAges[before + event] = Math.max(0, -parent.time) / meanGap;
      sample.lastAges[before + event] = Math.max(0, span.end - span.start - parent.time) / meanGap;
      sample.logShares[before + event] = Math.log(parent.recorded?.share ?? 1);
      sample.widthSlopes[before + event] = parent.recorded?.widthSlope ?? 0;
      sample.tailSlopes[before + event] = parent.recorded?.tailSlope ?? 0;
    }
    const request = {
      tolerance: FITTING_TOLERANCE,
      draws,
      hasUnplaced: parents.some(({ point }) => !point),
      densityAt: (event: number) => densities[before + event],
      offset: () => random.uniform(),
    };
    for (let first = span.first; first < parents.length; first += EVENTS_PER_CALL) {
      await pause();
      const end = Math.min(parents.length, first + EVENTS_PER_CALL);
      for (const { event, background, triggered, intensity } of sourcesOf(kernels, lineage, {
        ...request,
        first,
        end,
      })) {
        const child = parents[event];
        for (const { total, drawn } of triggered) {
          for (let draw = 0, copies = 1; draw < draws && drawn[draw] >= 0; draw += copies) {
            for (copies = 1; drawn[draw + copies] === drawn[draw]; ) copies++;
            const { time, point } = parents[drawn[draw]];
            sample.parents.push(before + drawn[draw]);
            sample.ages.push((child.time - time) / meanGap);
            sample.squares.push(point && child.point ? squaredDistance(point, child.point) : Number.NaN);
            sample.masses.push((total * meanGap * copies) / draws);
          }
        }
        sample.spontaneous[before + event] = background / intensity;
        sample.scored.push(before + event);
        sample.pairEnds.push(sample.parents.length);
      }
    }
    sample.exposure += (span.end - span.start) / meanGap;
    before += parents.length;
  }
  return sample;
}

function emptySample(events: number): ParentSample {
  const column = (): Float64Array => new Float64Array(events);
  return {
    magnitudes: column(),
    firstAges: column(),
    lastAges: column(),
    logShares: column(),
    widthSlopes: column(),
    tailSlopes: column(),
    // The history that comes before the scored events is as likely to be background as not.
    spontaneous: column().fill(0.5),
    scored: [],
    pairEnds: [],
    parents: [],
    ages: [],
    squares: [],
    masses: [],
    exposure: 0,
  };
}
