import type { TimeSpan } from "@aftershock/events";

export type AlarmKind = "surge" | "drop" | "mix";

/** A stretch of time in which the stream was not as usual. It is plain JSON, which a server stores. */
export interface Episode {
  kind: AlarmKind;
  /** When it was noticed. */
  time: number;
  /** When it seems to have begun. */
  since: number;
  mark?: string;
  /** The events from `since` to `time`; for a change of mix, those of `mark`. */
  observed: number;
  expected: number;
  /** The usual events for each unit of exposure; for a change of mix, the usual share of `mark`. */
  usual: number;
  /** The variance of such a count over that of a Poisson count. */
  dispersion: number;
  /** The greatest evidence for it, as a multiple of what an alarm needs on a well-behaved stream. */
  strength: number;
  /** The length of a day, or of what stands for one in a stream that is sparse, young or has no days. */
  stretch: number;
  /** The index of the earlier episode that this one goes on from. It then raises no alarm of its own. */
  continues?: number;
  /** Set if too little of the calendar was known to be sure, so that the stretch is still learnt from. */
  isProvisional?: boolean;
  /** Set for a drop on a day that had been quiet from its start, as a holiday is. */
  isFromDawn?: boolean;
  /** When it ended. */
  until?: number;
  /** When its end was noticed. */
  endedAt?: number;
  /** Set if it ended by lasting so long that it is the new normal: the ratio of the new level to the old. */
  settledRatio?: number;
}

/** After this many stretches, an episode is the new normal. */
export const SETTLING_STRETCHES = 7;
/** For this many stretches after that, a return to the old normal is no alarm. */
export const MEMORY_STRETCHES = 45;

/** Episodes that begin this near to whole days or weeks apart, in days, keep a timetable. */
const PUNCTUALITY = 1 / 12;

/** The spans of the surges and drops that a baseline should not learn from. */
export function abnormalSpans(episodes: Episode[], day: number | undefined): TimeSpan[] {
  const ended = episodes.filter(({ kind, until }) => kind !== "mix" && until !== undefined);
  return ended
    .filter((episode) => episode.settledRatio !== undefined || !(episode.isProvisional || recurs(episode, ended, day)))
    .map(({ since, until = since }) => ({ start: since, end: until }));
}

/** Whether it is one of three on days or weeks that follow each other. Such episodes are part of the calendar. */
function recurs({ kind, since }: Episode, episodes: Episode[], day: number | undefined): boolean {
  if (!day) return false;
  const isAt = (time: number): boolean =>
    episodes.some((other) => other.kind === kind && Math.abs(other.since - time) < PUNCTUALITY * day);
  return [day, 7 * day].some((period) =>
    [-2, -1, 0].some((first) => [0, 1, 2].every((place) => isAt(since + (first + place) * period))),
  );
}
