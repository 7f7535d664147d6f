import { countBefore, UNIT_MILLISECONDS } from "@aftershock/events";
import { Baseline } from "./baseline";
import { type Ending, endOfMixChange, endOfRateChange } from "./endings";
import { type Episode, MEMORY_STRETCHES } from "./episodes";
import type { Feed } from "./feed";
import type { Reach } from "./reach";

/** All that a watch needs, beside the events, to go on in another process. It is plain JSON. */
export interface WatchState {
  /** When the baseline was last learnt. Undefined until there are enough events. */
  fittedAt?: number;
  episodes: Episode[];
}

export interface WatchSettings {
  /** Alarms are wanted from this time on. */
  from: number;
  falseAlarmsPerYear: number;
}

/** A baseline needs this many events, at this many different times. */
export const LEAST_PAST = { events: 50, times: 14 };
/** The watch starts up to this many days before `from`, so that an incident just before it is not taken for normal. */
const LEAD_DAYS = 45;
/** It starts with at least this many days behind it, or nine tenths of a shorter past. */
const LEAD_PAST_DAYS = 21;
const LEAD_EVENTS = 4500;
/** The baseline is learnt again when the past has grown by this share, and after this many stretches at the latest. */
const REFIT = { growth: 0.15, stretches: 28 };

/** Follows a feed through time and notes its episodes. What it notes by a time rests on earlier events alone. */
export class Watch {
  private fitted?: Baseline;

  /** `onRetire` is called with each baseline that is replaced, and the time up to which it served. */
  constructor(
    readonly feed: Feed,
    private readonly settings: WatchSettings,
    readonly state: WatchState = { episodes: [] },
    private readonly onRetire?: (baseline: Baseline, until: number) => void,
  ) {}

  /** Undefined while there are too few events. */
  get baseline(): Baseline | undefined {
    const { fittedAt, episodes } = this.state;
    if (this.fitted || fittedAt === undefined) return this.fitted;
    const known = episodes
      .filter(({ time }) => time <= fittedAt)
      .map((episode) => ((episode.endedAt ?? 0) > fittedAt ? reopened(episode) : { ...episode }));
    this.fitted = new Baseline(this.feed, fittedAt, known, this.settings.falseAlarmsPerYear);
    return this.fitted;
  }

  /** Events have been added at this time or later. */
  noteEventsFrom(time: number): void {
    if (time < (this.state.fittedAt ?? -Infinity)) this.fitted = undefined;
    this.fitted?.reopenFrom(time);
  }

  /** Takes one step towards `reach`, which costs at most one fit, and says whether there is more to do. */
  step(reach: Reach): boolean {
    const { state, feed } = this;
    // Events may have been removed since the baseline was learnt.
    if (state.fittedAt === undefined || state.fittedAt < this.earliestFit() || state.fittedAt > reach.events) {
      const start = this.firstFit();
      state.fittedAt = start <= reach.events ? start : undefined;
      this.fitted = undefined;
    }
    const { baseline } = this;
    if (!baseline) return false;
    const { fittedAt, stretch, leeway } = baseline.layout;
    const rate = state.episodes.findLast(({ kind }) => kind !== "mix");
    const mix = state.episodes.findLast(({ kind }) => kind === "mix");
    if (rate && rate.until === undefined) return this.end(rate, endOfRateChange(rate, baseline, reach), fittedAt);

    const mixEnding = mix && mix.until === undefined ? endOfMixChange(mix, feed, reach.events) : undefined;
    const due = fittedAt + Math.min(REFIT.growth * (fittedAt - feed.start), REFIT.stretches * stretch);
    // The baseline is learnt again at an event, so that a silence is judged by what preceded it.
    const next = feed.times[countBefore(feed.times, due, true)];
    const refit = next <= reach.silence ? next : Infinity;
    const stop = Math.min(refit, mixEnding?.endedAt ?? Infinity);
    const limited = { events: Math.min(reach.events, stop), silence: Math.min(reach.silence, stop) };
    // While the calendar is young, it does not fit even the past, so no window reaches back into that.
    const rateFrom = Math.max(rate?.until ?? -Infinity, leeway?.isYoung ? fittedAt : -Infinity);
    const mixFrom = mix ? (mix.endedAt ?? Infinity) : -Infinity;
    const found = baseline.scan(limited, rateFrom, Math.max(mixFrom, rate?.endedAt ?? -Infinity));
    if (found) {
      const continues = this.continued(found, baseline);
      state.episodes.push({ ...found, ...(continues !== undefined && { continues }) });
      return true;
    }
    if (stop > reach.events) return false;
    if (mix && stop === mixEnding?.endedAt) return this.end(mix, mixEnding, fittedAt);
    this.refit(stop);
    return true;
  }

  private end(episode: Episode, ending: Ending | undefined, fittedAt: number): boolean {
    if (!ending) return false;
    Object.assign(episode, ending);
    this.refit(Math.max(ending.endedAt, fittedAt));
    return true;
  }

  private refit(time: number): void {
    if (this.fitted) this.onRetire?.(this.fitted, time);
    this.state.fittedAt = time;
    this.fitted = undefined;
  }

  /** The index of the episode that raised the alarm which a new one belongs to, if it is no news by itself. */
  private continued(found: Episode, { layout }: Baseline): number | undefined {
    const { episodes } = this.state;
    const between = (from: number, to: number): number =>
      layout.clock.calendar.exposureAt(to) - layout.clock.calendar.exposureAt(from);
    const index = episodes.findLastIndex((earlier) => {
      const { kind, since, time, until, stretch, mark, settledRatio } = earlier;
      // One mark's rise or fall changes the mix and the rate together.
      if (kind === "mix" && found.kind !== "mix")
        return until === undefined && found.since < time && found.observed > 0;
      if (until === undefined) return false;
      const pause = between(until, found.since);
      if (kind !== found.kind) return found.kind === "mix" && earlier.mark === found.mark && pause < stretch;
      if (kind === "mix" && settledRatio !== undefined)
        return mark === found.mark && pause < MEMORY_STRETCHES * stretch;
      if (kind === "drop" && found.observed === 0 && earlier.observed > 0) return false;
      return pause < Math.min(stretch, Math.max(stretch / 4, between(since, until) / 2));
    });
    return index < 0 ? undefined : (episodes[index].continues ?? index);
  }

  /** The time of the first event that has enough before it. */
  private earliestFit(): number {
    const { times } = this.feed;
    let event = 0;
    for (let seen = 0; seen <= LEAST_PAST.times || event <= LEAST_PAST.events; seen++) {
      if (event >= times.length) return Infinity;
      event = countBefore(times, times[event], true);
    }
    return times[event - 1];
  }

  private firstFit(): number {
    const { times, clock, start } = this.feed;
    const before = countBefore(times, this.settings.from, true);
    const last = times[before - 1] ?? -Infinity;
    const day = clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : undefined;
    const early = day
      ? Math.max(start + Math.min(LEAD_PAST_DAYS * day, 0.9 * (last - start)), last - LEAD_DAYS * day)
      : (times[Math.max(before - LEAD_EVENTS, Math.ceil(0.75 * before))] ?? last);
    return Math.max(this.earliestFit(), Math.min(last, times[countBefore(times, early)] ?? last));
  }
}

function reopened({ until: _until, endedAt: _endedAt, settledRatio: _ratio, ...episode }: Episode): Episode {
  return episode;
}
