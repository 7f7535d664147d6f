import { type FigureView, type Layer, shortText, type TableView, unitName } from "@aftershock/report";
import { timeUnitOf } from "../standard-fields";
import type { FitAnswer } from "./schema";

/** Heights are by triggered mark, triggering mark and bin. */
interface Kernels {
  bins: [from: number, to: number][];
  heights: number[][][];
}

const MOST_FIGURES = 12;
const MOST_LINES = 8;
const MOST_ROWS = 24;

function kernelsOf({ parameters }: FitAnswer): Kernels | undefined {
  const kernels = parameters?.kernels as Partial<Kernels> | undefined;
  return Array.isArray(kernels?.bins) && Array.isArray(kernels.heights) ? (kernels as Kernels) : undefined;
}

/** For a model whose `parameters.kernels` are step functions: a figure for each triggering mark, and a table of all. */
export function kernelViews(fit: FitAnswer): (FigureView | TableView)[] {
  const kernels = kernelsOf(fit);
  if (!kernels) return [];
  const { bins, heights } = kernels;
  const { marks } = fit;
  const unit = unitName(fit.clock && timeUnitOf(fit.clock));
  const area = (target: number, source: number): number =>
    bins.reduce((total, [from, to], bin) => total + heights[target][source][bin] * (to - from), 0);
  const strongest = (count: number, strength: (mark: number) => number): number[] =>
    [...marks.keys()]
      .sort((a, b) => strength(b) - strength(a))
      .slice(0, count)
      .sort((a, b) => a - b);
  const offspring = (source: number): number => marks.reduce((total, _, target) => total + area(target, source), 0);

  const figures = strongest(MOST_FIGURES, offspring).map((source): FigureView => {
    const title =
      marks.length > 1 ? `What follows one event of "${shortText(marks[source])}"` : "What follows one event";
    const layers = strongest(MOST_LINES, (target) => area(target, source)).map((target, place): Layer => {
      const kernel = heights[target][source];
      const points = bins.map(([from], bin) => ({ x: from, y: kernel[bin] }));
      const end = { x: bins[bins.length - 1][1], y: kernel[bins.length - 1] };
      return {
        type: "step",
        label: marks.length > 1 ? marks[target] : "Kernel",
        color: place,
        points: [...points, end],
      };
    });
    const cut =
      marks.length > MOST_LINES ? ` It shows the ${MOST_LINES} marks that gain most, and the table has all.` : "";
    return {
      kind: "figure",
      id: marks.length > 1 ? `kernels-${source + 1}` : "kernel",
      title,
      description: `The rate that it adds, by the time since. The area is the number of events that it triggers.${cut}`,
      alt: `${title}: the added rate against the time since the event.`,
      x: { label: `${unit}s since the event` },
      y: { label: `Events per ${unit}`, zero: true },
      layers,
    };
  });
  const table: TableView = {
    kind: "table",
    id: "kernels",
    title: "Kernels",
    description: `The rate that one event adds, per ${unit}, by the ${unit}s since it.`,
    limit: MOST_ROWS,
    keepGreatest: "height",
    columns: [
      { key: "trigger", heading: marks.length > 1 ? "One event of" : undefined, type: "text" },
      { key: "triggered", heading: marks.length > 1 ? "Triggers" : undefined, type: "text" },
      { key: "from", toKey: "to", heading: "After", type: "number" },
      { key: "height", heading: "Added rate", type: "number" },
    ],
    rows: marks.flatMap((trigger, source) =>
      marks.flatMap((triggered, target) =>
        bins.map(([from, to], bin) => ({ trigger, triggered, from, to, height: heights[target][source][bin] })),
      ),
    ),
  };
  return [...figures, table];
}
