import { formatCount, formatNumber } from "@aftershock/report";
import { formatExactTime } from "../../format/times";
import type { DatasetVersion } from "../dataset-query";
import type { View } from "./view-query";

export type SampledEvent = View["sample"][number];

/** An event's tooltip. */
export function describeEvent(
  { time, sequence, mark, magnitude }: SampledEvent,
  version: DatasetVersion,
  zone: string,
): string {
  return [
    formatExactTime(time, zone),
    version.marks.length > 1 && `Mark: ${mark}`,
    version.sequenceCount > 1 && `Sequence: ${sequence}`,
    magnitude !== null && `Magnitude: ${formatNumber(magnitude)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** Says whether the drawing leaves events out. */
export function describeSample({ sample, eventCount }: View): string {
  if (sample.length === eventCount) return "Every event in the range.";
  return `${formatCount(sample.length)} of the ${formatCount(eventCount)} events, with the largest and the rarest kept. Zoom in to see all.`;
}

/** The sample for a CSV download, without the fields that the API's client adds. */
export function sampleRows({ sample }: View): Omit<SampledEvent, "__typename">[] {
  return sample.map(({ sequence, time, mark, x, y, magnitude }) => ({ sequence, time, mark, x, y, magnitude }));
}
