import { countBefore } from "@aftershock/events";
import type { Baseline } from "./baseline";
import { type Episode, SETTLING_STRETCHES } from "./episodes";
import type { Feed } from "./feed";
import type { Reach } from "./reach";

export type Ending = Required<Pick<Episode, "until" | "endedAt">> & Partial<Pick<Episode, "settledRatio" | "strength">>;

/** The log-likelihood ratio of the usual level to the episode's at which the episode is over. */
const RECOVERY = 6;
/** A feed that has fallen below this share is down, and that never becomes the new normal. */
const LEAST_SETTLED_RATIO = 0.02;
const MIX_STEP_EVENTS = 5;

/** A CUSUM of the evidence that an episode is over, against the ratio that the episode has shown so far. */
class Recovery {
  observed: number;
  expected: number;
  /** When the episode was last plainly going on. */
  until: number;
  private evidence = 0;
  private readonly isRise: boolean;
  private readonly pending = { observed: 0, expected: 0 };

  constructor(
    private readonly episode: Episode,
    start: number,
  ) {
    this.observed = episode.observed;
    this.expected = episode.expected;
    this.until = start;
    this.isRise = episode.observed > episode.expected;
  }

  get ratio(): number {
    return this.observed / this.expected;
  }

  /** Takes in a step that ends at `end`, and says whether the episode is over. */
  step(observed: number, expected: number, end: number): boolean {
    const { pending } = this;
    const ratio = this.isRise ? Math.min(4, Math.max(1.2, this.ratio)) : Math.max(0.1, Math.min(0.85, this.ratio));
    const dispersion = Math.min(this.episode.dispersion, 1 + this.expected / 10);
    this.evidence += (expected * (ratio - 1) - observed * Math.log(ratio)) / dispersion;
    pending.observed += observed;
    pending.expected += expected;
    // One burst does not end it: the recovery must last about as long as it took to notice the episode.
    if (this.evidence > 0) return this.evidence > RECOVERY && pending.expected > 0.7 * this.episode.expected;
    this.observed += pending.observed;
    this.expected += pending.expected;
    Object.assign(pending, { observed: 0, expected: 0 });
    this.evidence = 0;
    this.until = end;
    return false;
  }
}

/** How a surge or a drop ends, if it does within reach. */
export function endOfRateChange(episode: Episode, { layout, rate }: Baseline, reach: Reach): Ending | undefined {
  const { times } = layout.feed;
  const { step, slack } = layout.clock;
  const kind = episode.kind === "surge" ? "surge" : "drop";
  const first = kind === "surge" ? episode.time + step : episode.time;
  const recovery = new Recovery(episode, first);
  const settling = layout.exposureAt(episode.since) + SETTLING_STRETCHES * episode.stretch;
  const latest = { observed: 0, expected: 0 };
  let { strength } = episode;
  for (let start = first; ; ) {
    // A silence is crossed in one step, however long it is.
    const resumed = kind === "drop" ? (times[layout.indexAt(start)] ?? Infinity) : start;
    const edge = layout.edgeAfter(start);
    const isSilent = resumed > edge;
    const end = isSilent ? resumed : edge;
    if (end > (kind === "surge" ? reach.silence : reach.events) + slack) return undefined;
    const observed = layout.count(start, end);
    const exposure = layout.exposureAt(end);
    const expected = episode.usual * (exposure - layout.exposureAt(start));
    if (recovery.step(observed, expected, end)) {
      const until = kind === "drop" ? Math.min(end, times[layout.indexAt(recovery.until)]) : recovery.until;
      return { until, endedAt: end, strength };
    }
    strength = Math.max(strength, rate.strength(kind, recovery.observed, recovery.expected));
    // The new level is that of the last stretches, since an episode may take a while to unfold.
    const kept = Math.exp(-expected / (2 * episode.usual * episode.stretch));
    latest.observed = kept * latest.observed + observed;
    latest.expected = kept * latest.expected + expected;
    const settledRatio = latest.observed / latest.expected;
    if (exposure > settling && settledRatio > LEAST_SETTLED_RATIO && isSteady(settledRatio, recovery.ratio)) {
      return { until: end, endedAt: end, settledRatio, strength };
    }
    start = end;
  }
}

/** A feed that is coming back from a long silence has not settled. */
function isSteady(latestRatio: number, wholeRatio: number): boolean {
  return wholeRatio > LEAST_SETTLED_RATIO && latestRatio < 3 * wholeRatio;
}

/** How a change of mix ends, if it does by `reach`. */
export function endOfMixChange(episode: Episode, { times, marks, markNames }: Feed, reach: number): Ending | undefined {
  const mark = markNames.indexOf(episode.mark ?? "");
  const recovery = new Recovery(episode, episode.time);
  const last = countBefore(times, reach, true);
  for (let first = countBefore(times, episode.time, true); first + MIX_STEP_EVENTS <= last; ) {
    const time = times[first + MIX_STEP_EVENTS - 1];
    let end = first;
    let observed = 0;
    for (; times[end] <= time; end++) if (marks[end] === mark) observed++;
    if (recovery.step(observed, episode.usual * (end - first), time)) return { until: recovery.until, endedAt: time };
    if (time > episode.since + SETTLING_STRETCHES * episode.stretch) {
      return { until: time, endedAt: time, settledRatio: recovery.ratio };
    }
    first = end;
  }
  return undefined;
}
