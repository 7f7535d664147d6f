import {
  ChangePointSearch,
  changePointRequest,
  type DatedChangePoints,
  datedChangePoints,
  describeDifferences,
  resolveChangePointRequest,
} from "@aftershock/changepoints";
import type { z } from "zod";
import { csvFile } from "../csv-file";
import { defineJob, type JobContext, type JobFileContent } from "../job-kind";

const input = changePointRequest.omit({ seed: true });
type Change = DatedChangePoints["changePoints"][number];

/** A change-point search of a dataset version. Its sequences, windows and restarts are the parts. */
export const changePointsJob = defineJob({
  name: "changepoints",
  input,
  needsModel: false,
  check: resolveChangePointRequest,
  plan: async (context) => (await searchOf(context)).parts(),
  runPart: async (part, context) => (await searchOf(context)).run(part, { onProgress: context.onProgress }),
  merge: async (outcomes, context) => {
    const result = datedChangePoints((await searchOf(context)).combine(outcomes), (await context.events()).clock);
    for (const warning of result.warnings) context.warn(warning);
    return { result, files: tablesOf(result) };
  },
  news: ({ changePoints }, previous) => {
    const fresh = changePoints.filter((change) => !previous?.changePoints.some((known) => isSame(change, known)));
    const latest = fresh.at(-1);
    if (!latest) return undefined;
    const others = fresh.length > 1 ? `, and ${fresh.length - 1} more` : "";
    return `A change at ${latest.time} (${describeDifferences(latest.differences)})${others}`;
  },
});

async function searchOf({
  input: request,
  seed,
  events,
}: JobContext<z.output<typeof input>>): Promise<ChangePointSearch> {
  return new ChangePointSearch(await events(), { ...request, seed });
}

/** More events move a change a little, so two are the same change where their intervals overlap. */
function isSame(a: Change, b: Change): boolean {
  const order = (time: number | string): number => (typeof time === "string" ? Date.parse(time) : time);
  const reaches = (early: Change, late: Change): boolean => order(early.interval.end) >= order(late.interval.start);
  return a.sequence === b.sequence && reaches(a, b) && reaches(b, a);
}

function tablesOf({ changePoints, segments, marks }: DatedChangePoints): JobFileContent[] {
  const changes = changePoints.map(({ sequence = "", time, interval, index, score, differences }) => {
    return [sequence, time, interval.start, interval.end, index, score, differences.join(" ")];
  });
  const stretches = segments.map(({ sequence = "", start, end, events, rate, branchingRatio, markShares }) => {
    return [sequence, start, end, events, rate, branchingRatio, ...markShares];
  });
  const shares = marks.map((mark) => `share_${mark}`);
  return [
    csvFile("changes.csv", [["sequence", "time", "earliest", "latest", "index", "score", "differences"], ...changes]),
    csvFile("segments.csv", [
      ["sequence", "start", "end", "events", "rate", "branching_ratio", ...shares],
      ...stretches,
    ]),
  ];
}
