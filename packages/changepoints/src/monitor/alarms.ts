import type { AlarmKind, Episode } from "./episodes";

export interface Alarm {
  kind: AlarmKind;
  /** When it fired, or would have. */
  time: number;
  /** When the change seems to have begun. */
  since: number;
  /** For a change of mix, the mark whose share changed most. For a surge, the one that makes up most of it. */
  mark?: string;
  /** The events from `since` to `time`; for a change of mix, those of `mark`. */
  observed: number;
  /** How many were expected. */
  expected: number;
}

/** The course of an alarm. Unlike the alarm, it depends on what came later. */
export interface AlarmCourse {
  alarm: Alarm;
  /** The index of its first episode, which never changes. */
  episode: number;
  /** When it was over. Undefined while it goes on. */
  until?: number;
  /** Whether it ended by lasting so long that it became the new normal. */
  settled: boolean;
}

/** One alarm for each run of episodes that had not ended by `from`. One that began earlier fires at `from`. */
export function alarmsOf(episodes: Episode[], from: number): AlarmCourse[] {
  const runs = new Map<number, Episode[]>();
  for (const [index, episode] of episodes.entries()) {
    const first = episode.continues ?? index;
    runs.set(first, [...(runs.get(first) ?? []), episode]);
  }
  return [...runs]
    .flatMap(([index, run]) => {
      const live = run.find(({ endedAt = Infinity }) => endedAt > from);
      if (!live) return [];
      const { kind, since, mark, observed, expected } = run[0];
      const time = Math.max(from, live.time);
      const alarm = { time, since, kind, ...(mark !== undefined && { mark }), observed, expected };
      const until = Math.max(...run.map((episode) => episode.until ?? Infinity));
      const settled = run.some(({ settledRatio }) => settledRatio !== undefined);
      return { alarm, episode: index, settled, ...(until < Infinity && { until }) };
    })
    .sort((a, b) => a.alarm.time - b.alarm.time);
}
