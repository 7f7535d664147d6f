import type { Random } from "@aftershock/base";
import { type Clock, dayLength, type EventSequence } from "@aftershock/events";
import type { Futures, PointProcess } from "@aftershock/process";
import type { EtasValues } from "../values";
import { type Breeding, type Cascade, drawCascade } from "./cascade";
import { type Departure, departureAt, departurePosterior } from "./departure";
import { describeDeparture } from "./describe-departure";
import { type Evidence, gatherEvidence, tiltsOf } from "./evidence";
import { Placer } from "./places";
import { PRIOR } from "./priors";
import { sourcesOf } from "./sources";

/** Where times are plain numbers they are taken for days, unless a day would then be over this many times Omori's c. */
const LONGEST_DAY = 1000;

/** `PointProcess.futures` of a fitted model. The batches of one forecast ask for the same, so the last is kept. */
export function etasFutures(values: EtasValues, clock: Clock): NonNullable<PointProcess["futures"]> {
  const day = dayLength(clock) ?? Math.min(1, LONGEST_DAY * values.c);
  let last: { history: EventSequence; now: number; adapts: boolean; futures: Futures } | undefined;
  return (history, elapsed, adapts) => {
    const now = (history.times.at(-1) ?? history.window?.start ?? 0) + elapsed;
    if (last?.now !== now || last.adapts !== adapts || !isSameHistory(last.history, history)) {
      const evidence = gatherEvidence(values, history, { now, day, adapts });
      last = { history, now, adapts, futures: (adapts ? adaptedFutures : fittedFutures)(values, evidence) };
    }
    return last.futures;
  };
}

function fittedFutures(values: EtasValues, evidence: Evidence): Futures {
  const { decays, earlier } = evidence;
  const none = { level: 1, secondary: 1, decay: 0, blindness: 0, fading: 1, slope: 1 };
  const departure: Departure = { ...none, shocks: { heights: [], factors: [], c: values.c, p: values.p } };
  const tilts = tiltsOf(decays, 0, evidence.day);
  const breeding = { slope: 1, offspring: runningOffspring(evidence, tilts, earlier.recorded) };
  const cascade: Cascade = {
    sources: sourcesOf(values, evidence, departure, tilts),
    breeding: [breeding, breeding],
    departure,
    variety: 0,
  };
  const placer = new Placer(values, evidence);
  return { notes: [], draw: (request) => drawCascade(values, evidence, cascade, request, placer) };
}

function adaptedFutures(values: EtasValues, evidence: Evidence): Futures {
  const { decays, day, productivity } = evidence;
  const law = values.magnitudes;
  const posterior = departurePosterior(values, evidence);
  const untilted = tiltsOf(decays, 0, day);
  const breedingOf = (slope: number, tilts: Float64Array, factor: number): Breeding => {
    const branching = productivity.branching(slope, tilts);
    return { slope, offspring: runningOffspring(evidence, tilts, Math.min(factor, PRIOR.mostBranching / branching)) };
  };
  const drawParameters = (random: Random): Cascade => {
    const departure = departureAt(values, evidence, posterior.draw(random));
    const wander = (deviation: number): number => Math.exp(deviation * (random.normal() - deviation / 2));
    const drift = wander(PRIOR.drift.sequence);
    departure.level *= wander(PRIOR.drift.level);
    departure.shocks.heights = departure.shocks.heights.map((height) => drift * height);
    const tilts = tiltsOf(decays, departure.decay, day);
    const usualSlope = Math.exp(random.normal() / Math.sqrt(law.events));
    return {
      sources: sourcesOf(values, evidence, departure, tilts),
      breeding: [
        breedingOf(usualSlope, untilted, evidence.earlier.recorded),
        breedingOf(departure.slope, tilts, drift * departure.secondary * evidence.sequence.recorded),
      ],
      departure,
      variety: PRIOR.drift.newShock,
    };
  };
  const placer = new Placer(values, evidence);
  return {
    notes: describeDeparture(values, evidence, departureAt(values, evidence, posterior.mode)),
    draw: (request) => drawCascade(values, evidence, drawParameters(request.random), request, placer),
  };
}

function runningOffspring({ decays }: Evidence, tilts: Float64Array, factor: number): Float64Array {
  let total = 0;
  return tilts.map((tilt, term) => {
    total += factor * tilt * decays.heights[term] * decays.lifetimes[term];
    return total;
  });
}

function isSameHistory(first: EventSequence, second: EventSequence): boolean {
  const columnsOf = ({ times, magnitudes, positions = [] }: EventSequence): Float64Array[] => [
    times,
    ...positions,
    ...(magnitudes ? [magnitudes] : []),
  ];
  const [own, others] = [first, second].map(columnsOf);
  const isSame = (column: Float64Array, other?: Float64Array): boolean =>
    column.length === other?.length && column.every((value, event) => Object.is(value, other[event]));
  return (
    first.window?.start === second.window?.start &&
    own.length === others.length &&
    own.every((column, index) => isSame(column, others[index]))
  );
}
