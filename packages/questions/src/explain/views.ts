import { formatCount, note, phrase, plural, shortText, time, type View } from "@aftershock/report";
import { couplingFigure, influenceFigure, intensityFigure } from "./figures";
import type { ExplainResult } from "./schema";
import { couplingTable, eventsTable, groupTable, sourcesTable } from "./tables";

export const CAVEAT = note(
  "Influences are in expected events. They describe the model, and are no evidence of causes.",
);

export function explainViews(result: ExplainResult): View[] {
  const { sequence, from, to, events, sequenceEvents, curve, group, attribution, coupling } = result;
  const covered = `${formatCount(events.length)} of its ${plural(sequenceEvents, "event")}`;
  const views: View[] = [note(phrase`Sequence "${shortText(sequence)}", from ${time(from, to)}: ${covered}.`)];
  if (events.length > 0) views.push(influenceFigure(result));
  views.push(eventsTable(result));
  if (attribution) views.push(sourcesTable(attribution, result.timeUnit));
  if (curve) views.push(intensityFigure(curve, group, result.timeUnit));
  if (group) views.push(groupTable(group, result.marks));
  if (coupling?.values.flat().some((value) => value > 0)) views.push(couplingFigure(coupling));
  if (coupling) views.push(couplingTable(coupling));
  return [...views, CAVEAT];
}
