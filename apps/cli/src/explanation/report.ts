import type { Clock } from "@aftershock/events";
import type {
  Attribution,
  Coupling,
  EventPlace,
  Explanation,
  GroupInfluence,
  InfluenceByMark,
} from "@aftershock/inference";
import { readableTime } from "../models/sequence-reports";
import { type Cell, formatCell, formatTable, inert } from "../output";

const ROWS = 15;
const PLACE = ["Event", "Time", "Mark"];
const CAVEAT = "Influences are in expected events. They describe the model, and are no evidence of causes.";

export function describeExplanation(explanation: Explanation): string {
  const { attribution, group, coupling, clock, marks } = explanation;
  const sections = [
    describeEvents(explanation),
    attribution && describeAttribution(attribution, clock),
    group && describeGroup(group, marks),
    coupling && describeCoupling(coupling),
    CAVEAT,
  ];
  return sections.filter(Boolean).join("\n\n");
}

export function describeMarks({ marks, events, totalEvents }: InfluenceByMark): string {
  const rows = marks
    .toSorted((a, b) => b.mean - a.mean)
    .map(({ mark, events: count, mean, quantiles: [low, , median, , high] }) => [mark, count, mean, low, median, high]);
  const table = formatTable(["Mark", "Events", "Mean", "5%", "Median", "95%"], rows);
  return `Lifetime influence of ${formatCell(events)} of ${formatCell(totalEvents)} events:\n${table}\n\n${CAVEAT}`;
}

function placeCells({ index, time, mark }: EventPlace, clock: Clock): Cell[] {
  return [index, readableTime(time, clock), mark];
}

function describeEvents({ sequence, events, clock }: Explanation): string {
  if (events.length === 0) return `Sequence ${inert(sequence)} has no events in this range.`;
  const hasAncestry = events[0].backgroundProbability !== undefined;
  const rows = events
    .toSorted((a, b) => b.lifetimeInfluence - a.lifetimeInfluence)
    .slice(0, ROWS)
    .map((event) => [
      ...placeCells(event, clock),
      event.lifetimeInfluence,
      event.netInfluence,
      ...(hasAncestry ? [event.backgroundProbability, event.parent] : []),
    ]);
  const header = [...PLACE, "Lifetime influence", "Net", ...(hasAncestry ? ["P(background)", "Likeliest parent"] : [])];
  const which = events.length > ROWS ? `the ${ROWS} most influential of ${formatCell(events.length)}` : events.length;
  return `Sequence ${inert(sequence)}, ${which} events (--json gives all):\n${formatTable(header, rows)}`;
}

function describeAttribution({ index, mark, intensity, baseline, sources }: Attribution, clock: Clock): string {
  const heading =
    `Event ${index} (${inert(mark)}) came at an intensity of ${formatCell(intensity)}; ` +
    `with no earlier events it would be ${formatCell(baseline)}.`;
  const rows = sources.slice(0, ROWS).map((source) => [...placeCells(source, clock), source.influence]);
  return rows.length > 0 ? `${heading}\n${formatTable([...PLACE, "Raised it by"], rows)}` : heading;
}

function describeGroup({ size, lifetimeInfluence, netInfluenceByMark }: GroupInfluence, marks: string[]): string {
  const table = formatTable(
    ["On mark", "Net influence"],
    marks.map((mark, index) => [mark, netInfluenceByMark[index]]),
  );
  return `The ${formatCell(size)} events left out have an influence of ${formatCell(lifetimeInfluence)} in this range:\n${table}`;
}

function describeCoupling({ events, values }: Coupling): string {
  const name = ({ index, mark }: EventPlace): string => `${index} (${mark})`;
  const pairs = events
    .flatMap((first, row) =>
      events.slice(0, row).map((second, column) => ({ first, second, value: values[row][column] })),
    )
    .filter(({ value }) => value > 0)
    .sort((a, b) => b.value - a.value);
  if (pairs.length === 0) return "No pair of these events is coupled: their influences simply add.";
  const rows = pairs.slice(0, ROWS).map(({ first, second, value }) => [name(second), name(first), value]);
  return `The most strongly coupled pairs:\n${formatTable(["Event", "With", "Coupling"], rows)}`;
}
