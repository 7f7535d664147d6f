import { formatDifference, note, statePValue, type View } from "@aftershock/report";
import { scoresTable } from "../evaluate/scores-table";
import { scoredEventsName } from "../evaluate/views";
import type { CompareResult, PairedTest } from "./schema";

const DECIMALS = 4;

export function compareViews(result: CompareResult): View[] {
  const { first, second, better, difference, events, part, marks, includesSpace } = result;
  const scores = scoresTable(
    [
      { key: "first", heading: `First (${first.model})`, metrics: first.metrics },
      { key: "second", heading: `Second (${second.model})`, metrics: second.metrics },
    ],
    marks.length,
  );
  const sources = `The first is ${first.file}, and the second is ${second.file}.`;
  const verdict = better === "neither" ? "Neither is clearly better" : `${result[better].file} is better`;
  const scoresSpace = [first, second].some(({ metrics }) => metrics.spaceLogLikelihood !== undefined);
  const scope =
    scoresSpace && !includesSpace ? " Positions are left out, since only one of the models scores them." : "";
  const size = `${formatDifference(difference, DECIMALS)} nats per event (${describeUncertainty(result)})`;
  return [
    { ...scores, description: `On ${scoredEventsName(events, part)}. ${sources}` },
    note(`${verdict}. First minus second: ${size}.${scope}`),
  ];
}

/** The interval and the p-value of a paired test. */
export function describeUncertainty({ interval, pValue }: PairedTest): string {
  const ends = [interval?.lower, interval?.upper];
  const range = ends.every(Number.isFinite)
    ? `95% interval ${ends.map((end) => formatDifference(end, DECIMALS)).join(" to ")}`
    : "too few events for an interval";
  return `${range}, ${statePValue(pValue)}`;
}
