import { DISTINCT_SERIES, type FigureView, type Layer, type Unit, unitName } from "@aftershock/report";
import type { ExplainResult } from "./schema";

export function influenceFigure({ events, marks }: ExplainResult): FigureView {
  const layerOf = (label: string, color: number, chosen: ExplainResult["events"]): Layer => ({
    type: "points",
    label,
    color,
    points: chosen.map(({ time, lifetimeInfluence }) => ({ x: time, y: lifetimeInfluence })),
  });
  const layerOfMark = (mark: string, color: number): Layer[] => {
    const chosen = events.filter((event) => event.mark === mark);
    return chosen.length > 0 ? [layerOf(mark, color, chosen)] : [];
  };
  return {
    kind: "figure",
    id: "influence",
    title: "Lifetime influence of each event",
    description: "How far it moved the intensities, from then to the end of the sequence.",
    alt: "A point for each event, at its time and its lifetime influence",
    x: { scale: "time" },
    y: { label: "Expected events", zero: true },
    layers: marks.length > DISTINCT_SERIES ? [layerOf("Events", 0, events)] : marks.flatMap(layerOfMark),
  };
}

export function intensityFigure(
  { times, intensity }: NonNullable<ExplainResult["curve"]>,
  group: ExplainResult["group"],
  unit: Unit,
): FigureView {
  const totalAt = (byMark: number[][], point: number): number => byMark.reduce((sum, curve) => sum + curve[point], 0);
  const points = times.map((x, point) => ({ x, y: totalAt(intensity, point) }));
  const layers: Layer[] = [{ type: "line", label: "Intensity", points }];
  if (group) {
    const without = points.map(({ x, y }, point) => ({ x, y: y - totalAt(group.influence, point) }));
    layers.push({ type: "line", label: "Without the events left out", color: 1, dashed: true, points: without });
  }
  return {
    kind: "figure",
    id: "intensity",
    title: "Intensity",
    description: "Of all marks together.",
    alt: "The model's intensity over the range",
    x: { scale: "time" },
    y: { label: `Events per ${unitName(unit)}`, zero: true },
    layers,
  };
}

export function couplingFigure({ events, values }: NonNullable<ExplainResult["coupling"]>): FigureView {
  const names = events.map(({ index }) => `#${index}`);
  const cells = names.flatMap((y, row) => names.map((x, column) => ({ x, y, value: values[row][column] })));
  return {
    kind: "figure",
    id: "coupling-matrix",
    title: "Coupling",
    description: "How far each pair's joint influence is from the sum of its two single ones.",
    alt: "A matrix of the events, darker where a pair is more strongly coupled",
    x: { scale: "category", domain: names },
    y: { scale: "category", domain: names },
    layers: [{ type: "heat", label: "Coupling", cells }],
  };
}
