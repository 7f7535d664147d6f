import type { EventSequence } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import { endOf, type Instants, type Lifetimes, type Pace, type Particles, type Trace } from "@aftershock/process";
import { GapIntegral } from "./gap-integral";
import { decayRows, LiveParticles } from "./live-particles";
import type { Transitions } from "./transitions";

/** A particle's lifetime is followed through this many later events at most, which keeps the cost linear. */
export const FOLLOWED_EVENTS = 256;

/** Leaving a particle out changes the sum under the softplus, and leaves the dynamics as the real history set them. */
export class HyperParticles implements Particles {
  private readonly markCount: number;
  private readonly meanGap: number;

  constructor(
    private readonly transitions: Transitions,
    private readonly sequence: EventSequence,
  ) {
    this.markCount = transitions.arrays.bias.length;
    this.meanGap = transitions.arrays.meanGap;
  }

  intensity({ times, seen }: Instants): Float64Array {
    const live = new LiveParticles(this.transitions, this.sequence, 0);
    const logits = new Float64Array(times.length * this.markCount);
    for (const [moment, time] of times.entries()) {
      const event = seen[moment] - 1;
      if (event >= 0 && seen[moment] !== seen[moment - 1]) live.moveTo(event);
      const row = event < 0 ? this.transitions.arrays.bias : live.read(time - this.sequence.times[event]);
      logits.set(row, moment * this.markCount);
    }
    return logits.map((logit) => softplus(logit) / this.meanGap);
  }

  async lifetimes(first: number, end: number, pace: Pace): Promise<Lifetimes> {
    const { markCount } = this;
    const net = new Float64Array((end - first) * markCount);
    const absolute = new Float64Array(net.length);
    const live = new LiveParticles(this.transitions, this.sequence, FOLLOWED_EVENTS);
    const integral = this.influenceIntegral(live, FOLLOWED_EVENTS);
    const events = Array.from({ length: end - first }, (_, offset) => first + offset);
    const abandoned = await this.follow(live, events, pace, (gap) => {
      const totals = integral.over(0, gap, 2 * live.ids.length * markCount);
      for (const [place, id] of live.ids.entries()) {
        for (let mark = 0; mark < markCount; mark++) {
          net[id * markCount + mark] += totals[2 * (place * markCount + mark)];
          absolute[id * markCount + mark] += totals[2 * (place * markCount + mark) + 1];
        }
      }
    });
    return { net, absolute, abandoned };
  }

  /** The dynamics are linear, so a whole group moves as one particle. */
  async trace(members: number[], { times, seen }: Instants, pace: Pace): Promise<Trace> {
    const { markCount, meanGap, sequence } = this;
    const [particle, influence, cumulative] = [0, 1, 2].map(() => new Float64Array(times.length * markCount));
    const [net, absolute] = [0, 1].map(() => new Float64Array(markCount));
    const live = new LiveParticles(this.transitions, sequence, 1);
    const integral = this.influenceIntegral(live, 1);
    let event = (members[0] ?? Number.POSITIVE_INFINITY) - 1;
    let now = times[0];
    const integrateUntil = (time: number): void => {
      if (time > now && live.ids.length > 0) {
        const totals = integral.over(
          Math.max(now - sequence.times[event], 0),
          time - sequence.times[event],
          2 * markCount,
        );
        for (let mark = 0; mark < markCount; mark++) {
          net[mark] += totals[2 * mark];
          absolute[mark] += totals[2 * mark + 1];
        }
      }
      now = Math.max(now, time);
    };
    for (let moment = 0, member = 0; moment < times.length; moment++) {
      while (event + 1 < seen[moment]) {
        integrateUntil(sequence.times[event + 1]);
        live.moveTo(++event);
        if (members[member] === event) {
          live.add(0);
          member++;
        }
        await pace();
      }
      if (live.ids.length === 0) continue;
      integrateUntil(times[moment]);
      const logits = live.read(times[moment] - sequence.times[event]);
      for (let mark = 0, cell = moment * markCount; mark < markCount; mark++, cell++) {
        particle[cell] = logits[markCount + mark];
        influence[cell] = (softplus(logits[mark]) - softplus(logits[mark] - particle[cell])) / meanGap;
        cumulative[cell] = net[mark];
      }
    }
    return { particle, influence, cumulative, absolute };
  }

  /** One row of the read-out is carried backwards, which reads every earlier particle in a single pass. */
  attribute(event: number): ReturnType<Particles["attribute"]> {
    const { transitions, meanGap } = this;
    const { times, marks } = this.sequence;
    const { size, readOut, bias } = transitions.arrays;
    const row = readOut.slice(2 * size * marks[event], 2 * size * (marks[event] + 1));
    const parts = new Float64Array(event);
    for (let source = event - 1; source >= 0 && dot(row, row) > 1e-40; source--) {
      transitions.enter(source, row);
      decayRows(transitions, source, times[source + 1] - times[source], row);
      transitions.leave(source, row);
      parts[source] = dot(row, transitions.impulse(marks[source]));
    }
    const logit = parts.reduce((sum, part) => sum + part, bias[marks[event]]);
    return {
      intensity: softplus(logit) / meanGap,
      baseline: softplus(bias[marks[event]]) / meanGap,
      influences: parts.map((part) => (softplus(logit) - softplus(logit - part)) / meanGap),
    };
  }

  async coupling(events: number[], pace: Pace): Promise<Float64Array> {
    const { markCount } = this;
    const live = new LiveParticles(this.transitions, this.sequence, events.length);
    const { ids } = live;
    const singles = new Float64Array(events.length);
    const integral = new GapIntegral(events.length ** 2, this.meanGap, (wait, out) => {
      const logits = live.read(wait);
      out.fill(0, 0, (ids.length * (ids.length - 1)) / 2);
      for (let mark = 0; mark < markCount; mark++) {
        const whole = softplus(logits[mark]);
        for (let place = 0, pair = 0; place < ids.length; place++) {
          const rest = logits[mark] - logits[(1 + place) * markCount + mark];
          singles[place] = Math.abs(whole - softplus(rest));
          for (let other = 0; other < place; other++) {
            const joint = Math.abs(whole - softplus(rest - logits[(1 + other) * markCount + mark]));
            out[pair++] += joint - singles[place] - singles[other];
          }
        }
      }
    });
    const excess = new Float64Array(events.length ** 2);
    await this.follow(live, events, pace, (gap) => {
      if (ids.length < 2) return;
      const totals = integral.over(0, gap, (ids.length * (ids.length - 1)) / 2);
      for (let place = 0, pair = 0; place < ids.length; place++) {
        for (let other = 0; other < place; other++, pair++) {
          excess[ids[place] * events.length + ids[other]] += totals[pair];
          excess[ids[other] * events.length + ids[place]] += totals[pair];
        }
      }
    });
    return excess.map(Math.abs);
  }

  /**
   * Carries the particles of ascending `events` through the sequence, with their positions in that list as ids, and
   * calls `onGap` with the length of each gap in which one is alive. Returns how many were dropped before they had
   * faded.
   */
  private async follow(
    live: LiveParticles,
    events: number[],
    pace: Pace,
    onGap: (gap: number) => void,
  ): Promise<number> {
    const { times } = this.sequence;
    let abandoned = 0;
    for (
      let next = 0, event = events[0];
      event < times.length;
      event = live.ids.length > 0 ? event + 1 : events[next]
    ) {
      live.moveTo(event);
      abandoned += live.prune((id) => event - events[id] >= FOLLOWED_EVENTS);
      if (events[next] === event) live.add(next++);
      onGap((times[event + 1] ?? endOf(this.sequence)) - times[event]);
      await pace();
    }
    return abandoned;
  }

  /** Of DFλ and |DFλ| side by side: [particles, marks, 2]. */
  private influenceIntegral(live: LiveParticles, capacity: number): GapIntegral {
    const { markCount } = this;
    return new GapIntegral(2 * capacity * markCount, this.meanGap, (wait, out) => {
      const logits = live.read(wait);
      const cells = live.ids.length * markCount;
      for (let mark = 0; mark < markCount; mark++) {
        const whole = softplus(logits[mark]);
        const slope = -Math.expm1(-whole);
        for (let cell = mark; cell < cells; cell += markCount) {
          const part = logits[markCount + cell];
          // Most live particles are faint, and two terms of the series then give five digits without a logarithm.
          const influence =
            Math.abs(part) < 0.01
              ? part * slope * (1 - 0.5 * part * (1 - slope))
              : whole - softplus(logits[mark] - part);
          out[2 * cell] = influence;
          out[2 * cell + 1] = Math.abs(influence);
        }
      }
    });
  }
}

function softplus(x: number): number {
  return x > 36 ? x : Math.log1p(Math.exp(x));
}
