import { countAtMost, logGamma, quantileOfSorted, sum } from "@aftershock/numerics";
import type { StageWaits } from "@aftershock/process";
import type { LeafModel } from "./tree";

/** Each row is a wait that ended in an event of some kind, or that was still going on (−1) when the data stopped. */
export interface WaitRows {
  waits: Float64Array;
  nextKinds: Int32Array;
  /** The chance that the case was still waiting. */
  weights: Float64Array;
}

const EVEN_BANDS = 16;
const LEAST_BAND_EVENTS = 8;
export const BAND_GROUPS = 4;
/** How many events the wider stage's law may count as. The one that best explains a stage's own is used. */
const PRIOR_STRENGTHS = [0.2, 2, 20, 200];

/** Bands that hold equal shares of the gaps, and ever smaller shares towards both ends. */
export function chooseBands(gaps: Float64Array): number[] {
  const even = Math.max(1, Math.min(EVEN_BANDS, Math.floor(gaps.length / (2 * LEAST_BAND_EVENTS))));
  const levels = Array.from({ length: even - 1 }, (_, index) => (index + 1) / even);
  for (let tail = 0.5 / even; tail * gaps.length >= LEAST_BAND_EVENTS; tail /= 2) {
    levels.push(1 - tail);
    if (tail > 0.01) levels.push(tail);
  }
  const edges = levels.map((level) => quantileOfSorted(gaps, level)).filter((edge) => edge < gaps[gaps.length - 1]);
  return [...new Set([0, ...edges])].sort((a, b) => a - b);
}

export function bandOf(bands: number[], wait: number): number {
  return Math.max(0, countAtMost(bands, wait) - 1);
}

export function groupOf(bands: number[], band: number): number {
  return Math.floor((band * BAND_GROUPS) / bands.length);
}

/**
 * A piecewise-constant hazard of the next event, and its kind. A tally holds, for each band, the events in it, the rows
 * that stop in it and the time that those spend in it; and then the events by group of bands and kind.
 */
export function waitingLeaves({ waits, nextKinds, weights }: WaitRows, bands: number[], kinds: number) {
  const size = bands.length;
  const rowBands = Uint8Array.from(waits, (wait) => bandOf(bands, wait));
  const kindsOf = (tally: Float64Array, group: number): Float64Array =>
    tally.subarray(3 * size + group * kinds, 3 * size + (group + 1) * kinds);

  const exposuresOf = (tally: Float64Array): Float64Array => {
    const exposures = tally.slice(2 * size, 3 * size);
    for (let band = size - 2, later = 0; band >= 0; band--) {
      later += tally[size + band + 1];
      exposures[band] += later * (bands[band + 1] - bands[band]);
    }
    return exposures;
  };

  /** The prior is the wider stage's hazard, scaled to this stage's count of events. */
  const weighHazards = (tally: Float64Array, wider: number[]) => {
    const exposures = exposuresOf(tally);
    const events = sum(tally, 0, size);
    const expected = exposures.reduce((total, exposure, band) => total + exposure * wider[band], 0);
    const ratio = (events + 1) / (expected + 1);
    const best = bestStrength((strength) => {
      let evidence = expected + events * Math.log(ratio) - 0.5 * Math.log(1 + events);
      for (let band = 0; band < size; band++) {
        evidence -= (strength + tally[band]) * Math.log1p((ratio * wider[band] * exposures[band]) / strength);
        evidence += logRising(strength, tally[band]) - tally[band] * Math.log(strength);
      }
      return evidence;
    });
    return { ...best, ratio, exposures };
  };

  const weighKinds = (tally: Float64Array, wider: number[][]) =>
    bestStrength((strength) => {
      let evidence = 0;
      for (let group = 0; group < BAND_GROUPS; group++) {
        const counts = kindsOf(tally, group);
        evidence -= logRising(strength, sum(counts));
        for (let kind = 0; kind < kinds; kind++) {
          if (counts[kind] === 0) continue;
          const share = wider[group][kind];
          evidence += logRising(strength * share, counts[kind]) - counts[kind] * Math.log(share);
        }
      }
      return evidence;
    });

  /** The widest stage is shrunk towards one rate and one mix of kinds for all waits. */
  const flat = (tally: Float64Array): StageWaits => {
    const events = sum(tally, 0, size);
    const shares = Array.from({ length: kinds }, (_, kind) => {
      let count = 0;
      for (let group = 0; group < BAND_GROUPS; group++) count += kindsOf(tally, group)[kind];
      return count / events;
    });
    const rate = events / sum(exposuresOf(tally));
    return { hazards: bands.map(() => rate), shares: Array.from({ length: BAND_GROUPS }, () => shares) };
  };

  return {
    tallySize: 3 * size + BAND_GROUPS * kinds,
    add(row, tally) {
      const band = rowBands[row];
      tally[size + band] += weights[row];
      tally[2 * size + band] += weights[row] * (waits[row] - bands[band]);
      if (nextKinds[row] < 0) return;
      tally[band]++;
      tally[3 * size + groupOf(bands, band) * kinds + nextKinds[row]]++;
    },
    estimate(tally, wider = flat(tally)) {
      const { strength, ratio, exposures } = weighHazards(tally, wider.hazards);
      const ofKinds = weighKinds(tally, wider.shares).strength;
      return {
        hazards: wider.hazards.map(
          (hazard, band) => (tally[band] + strength) / (exposures[band] + strength / (ratio * hazard)),
        ),
        shares: wider.shares.map((shares, group) => {
          const counts = kindsOf(tally, group);
          const total = sum(counts) + ofKinds;
          return shares.map((share, kind) => (counts[kind] + ofKinds * share) / total);
        }),
      };
    },
    evidence: (tally, wider) => weighHazards(tally, wider.hazards).evidence + weighKinds(tally, wider.shares).evidence,
  } satisfies LeafModel<StageWaits>;
}

function bestStrength(evidenceOf: (strength: number) => number): { strength: number; evidence: number } {
  return PRIOR_STRENGTHS.map((strength) => ({ strength, evidence: evidenceOf(strength) })).reduce((best, other) =>
    other.evidence > best.evidence ? other : best,
  );
}

/** log Γ(start + count) − log Γ(start) */
function logRising(start: number, count: number): number {
  return count === 0 ? 0 : logGamma(start + count) - logGamma(start);
}
