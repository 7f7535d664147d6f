import type { EventSequence } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { Ancestry, Instants, Pace, ParticleSource, Particles, Trace } from "@aftershock/process";
import { endOf, originOf } from "@aftershock/process";
import { Decays } from "./decays";
import { Lineage, type Parent, parentIn } from "./lineage";
import { OmoriLaw } from "./omori";
import { EVENTS_PER_CALL, type Sources, sourcesOf } from "./sources";
import { SCORING_TOLERANCE } from "./state";
import type { EtasValues } from "./values";

/** Influences are on the rate over all of space. An event's ancestry also takes account of where it fell. */
export function etasParticles(values: EtasValues): ParticleSource {
  const shapes = { omori: new OmoriLaw(values), decays: new Decays(values) };
  return { isAdditive: true, of: (sequence) => new EtasParticles(values, shapes, sequence) };
}

class EtasParticles implements Particles {
  private readonly lineage: Lineage;
  private readonly origin: number;

  constructor(
    private readonly values: EtasValues,
    private readonly shapes: { omori: OmoriLaw; decays: Decays },
    private readonly sequence: EventSequence,
  ) {
    this.lineage = new Lineage(values);
    this.origin = originOf(sequence);
  }

  intensity(at: Instants): Float64Array {
    const { rates } = this.follow([...this.sequence.times.keys()], at);
    return this.byMark(rates.map((rate) => rate + this.values.rate));
  }

  async lifetimes(first: number, end: number, pace: Pace) {
    const parents = (await this.readUpTo(end, pace)).slice(first, end);
    const until = endOf(this.sequence) - this.origin;
    const offspring = ({ time, recordedProductivity }: Parent): number =>
      recordedProductivity * this.shapes.omori.integral(until - time);
    const net = this.byMark(Float64Array.from(parents, offspring));
    return { net, absolute: net, abandoned: 0 };
  }

  async trace(members: number[], at: Instants, pace: Pace): Promise<Trace> {
    await this.readUpTo((members.at(-1) ?? -1) + 1, pace);
    const { rates, integrals } = this.follow(members, at);
    const particle = this.byMark(rates);
    const cumulative = this.byMark(integrals.map((integral) => integral - integrals[0]));
    return { particle, influence: particle, cumulative, absolute: cumulative.slice(-this.values.shares.length) };
  }

  attribute(event: number) {
    const share = this.values.shares[this.sequence.marks[event]];
    const now = this.parent(event).time;
    const influences = Float64Array.from(
      this.lineage.parents.slice(0, event),
      ({ time, recordedProductivity }) => share * recordedProductivity * this.shapes.omori.density(now - time),
    );
    const baseline = share * this.values.rate;
    return { intensity: baseline + sum(influences), baseline, influences };
  }

  async coupling(events: number[]): Promise<Float64Array> {
    return new Float64Array(events.length ** 2);
  }

  async ancestry(first: number, end: number, pace: Pace): Promise<Ancestry[]> {
    const parents = await this.readUpTo(end, pace);
    const request = {
      tolerance: SCORING_TOLERANCE,
      findsLikeliest: true,
      hasUnplaced: parents.some(({ point }) => !point),
      densityAt: (event: number) => this.values.background.density(parents[event].point ?? []),
    };
    const found: Ancestry[] = [];
    for (let from = first; from < end; from += EVENTS_PER_CALL) {
      const range = { first: from, end: Math.min(end, from + EVENTS_PER_CALL) };
      found.push(...sourcesOf(this.values, this.lineage, { ...request, ...range }).map(ancestryOf));
      await pace();
    }
    return found;
  }

  /** The rate that some events add at each moment, and its integral from the start of the sequence. */
  private follow(members: number[], { times, seen }: Instants): { rates: Float64Array; integrals: Float64Array } {
    const { decays } = this.shapes;
    const amplitudes = new Float64Array(decays.size);
    const rates = new Float64Array(times.length);
    const integrals = new Float64Array(times.length);
    let now = 0;
    let integral = 0;
    const advance = (time: number, added: number): void => {
      decays.pass(Math.max(0, time - now));
      now = Math.max(now, time);
      for (let term = 0; term < decays.size; term++) {
        integral += amplitudes[term] * decays.gone[term] * decays.lifetimes[term];
        amplitudes[term] = amplitudes[term] * decays.left[term] + added * decays.heights[term];
      }
    };
    for (let moment = 0, next = 0; moment < times.length; moment++) {
      for (; members[next] < seen[moment]; next++) {
        const { time, recordedProductivity } = this.parent(members[next]);
        advance(time, recordedProductivity);
      }
      advance(times[moment] - this.origin, 0);
      rates[moment] = sum(amplitudes);
      integrals[moment] = integral;
    }
    return { rates, integrals };
  }

  private parent(event: number): Parent {
    const { parents } = this.lineage;
    while (parents.length <= event) parents.push(parentIn(this.values, this.sequence, parents.length, this.origin));
    return parents[event];
  }

  private async readUpTo(end: number, pace: Pace): Promise<Parent[]> {
    const { parents } = this.lineage;
    while (parents.length < end) {
      this.parent(Math.min(end, parents.length + EVENTS_PER_CALL) - 1);
      await pace();
    }
    return parents;
  }

  private byMark(totals: Float64Array): Float64Array {
    const { shares } = this.values;
    const cells = new Float64Array(totals.length * shares.length);
    return cells.map((_, cell) => totals[Math.floor(cell / shares.length)] * shares[cell % shares.length]);
  }
}

function ancestryOf({ background, triggered, intensity }: Sources): Ancestry {
  const { likeliest, greatest } = triggered.reduce((best, own) => (own.greatest > best.greatest ? own : best));
  return {
    backgroundProbability: background / intensity,
    parent: likeliest < 0 ? null : likeliest,
    parentProbability: greatest / intensity,
  };
}
