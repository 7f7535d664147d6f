import {
  attributeHeadings,
  type Clock,
  type ColumnHeading,
  countMarks,
  countTies,
  type EventData,
  type Partition,
  type Space,
  type TimeSpan,
  timeRange,
} from "@aftershock/events";
import type { DatasetVersion } from "../generated/client";

/** What is known of a dataset version without reading its events. Times are numbers on `clock`. */
export type VersionSummary = {
  marks: string[];
  markCounts: number[];
  clock: Clock;
  space?: Space;
  unobserved?: Pick<TimeSpan, keyof TimeSpan>[];
  hasMagnitudes: boolean;
  hasIds?: boolean;
  attributes?: ColumnHeading[];
  /** The table of covariates that its events are loaded with. Each later version keeps it until another is set. */
  covariateTableId?: string;
  /** The first and last event, or null where there are none. */
  start: number | null;
  end: number | null;
  /** Events at the same time as the one before them in their sequence. */
  ties: number;
  /** The split that the data came with, if any. */
  partition?: Pick<Partition, keyof Partition>;
};

export function summaryOf(version: Pick<DatasetVersion, "summary">): VersionSummary {
  return version.summary as VersionSummary;
}

export function summarizeVersion({ log, partition }: EventData): VersionSummary {
  const attributes = attributeHeadings(log.sequences);
  return {
    marks: log.marks,
    markCounts: countMarks(log),
    clock: log.clock,
    space: log.space,
    unobserved: log.unobserved,
    hasMagnitudes: log.sequences.some((sequence) => sequence.magnitudes),
    hasIds: log.sequences.some((sequence) => sequence.ids),
    ...(attributes.length > 0 && { attributes }),
    ...(timeRange(log) ?? { start: null, end: null }),
    ties: countTies(log),
    partition,
  };
}
