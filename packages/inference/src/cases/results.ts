import type { Clock, PeriodName } from "@aftershock/events";
import type { CaseOutlook, Spread } from "../prediction/results";

/** Times and lengths are numbers on the data's clock. */
export interface CasesRequest {
  /** Stand at this time: later events are ignored. By default, the end of the data. */
  at?: number;
  /** A case is late if it lasts longer than this from its first event. By default, as long as nine in ten take. */
  due?: number;
  /** How far ahead to forecast the desk. By default two weeks, or less for short cases. */
  horizon?: number;
  /** The periods of that forecast, for dates. By default days, or whatever suits the horizon. */
  by?: PeriodName;
  /** With no model: the only marks after which a case can end. By default they are found from the data. */
  closingMarks?: string[];
  /** How many open cases to list, the riskiest first; 200 by default. */
  limit?: number;
  levels?: number[];
  /** Paths of the desk's forecast; 500 by default. */
  samples?: number;
  seed?: number;
}

/** A case that is more likely open than not. Its remaining time counts from `from`. */
export interface OpenCase<Time = number> extends Omit<CaseOutlook, "probabilityOfEndByDeadline"> {
  sequence: string;
  opened: Time;
  lastEvent: Time;
  lastMark: string;
  from: Time;
  dueBy: Time;
  isOverdue: boolean;
  /** The chance that its last event comes after `dueBy`. */
  probabilityOfLate: number;
}

/** A number of cases, and what it turned out to be where the data reach that far. */
export interface DeskCount extends Spread {
  observed?: number;
}

export const DESK_MEASURES = ["arrivals", "closures", "backlog"] as const;
export type DeskMeasure = (typeof DESK_MEASURES)[number];

/** The cases that begin and that end in (from, to], and those that are open at `to`. */
export interface DeskPeriod<Time = number> extends Record<DeskMeasure, DeskCount> {
  from: Time;
  to: Time;
}

export interface DeskForecast<Time = number> extends DeskPeriod<Time> {
  periods: DeskPeriod<Time>[];
  /** The same periods before the origin, as they were, the oldest first. */
  history: ({ from: Time; to: Time } & Record<DeskMeasure, number>)[];
}

export interface Cases<Time = number> {
  clock: Clock;
  at: Time;
  /** Empty if a case can end after any mark. */
  closingMarks: string[];
  /** How many cases had begun, and how many of them are more likely open than not. */
  begun: number;
  open: number;
  /** How many of the open cases are past `due` already, and how many are expected to end late, those included. */
  overdue: number;
  expectedLate: number;
  due: number;
  /** Of the desk's forecast. */
  horizon: number;
  /** How long a case that begins now will take. */
  duration: Spread;
  /** The riskiest first. */
  cases: OpenCase<Time>[];
  /** Null, with a warning, where the cases share no clock or their history is too short. */
  desk: DeskForecast<Time> | null;
  notes: string[];
  warnings: string[];
}
