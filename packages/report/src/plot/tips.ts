import * as Plot from "@observablehq/plot";
import type { Axis, FigureView, Layer, Position } from "../figure-view";
import { shortText } from "../format/visible-text";
import { wordingOf } from "../format/wording";
import type { Format, Quantity, RenderOptions } from "../view";
import { heatText } from "./look";
import { middleOf, type Plotted, plotted } from "./positions";

interface Tip {
  x: Plotted;
  y: Plotted;
  lines: string[];
}

/** What one layer says of one position of x. */
interface Reading {
  x: Position;
  x2?: Position;
  y: Plotted;
  text: string;
  /** Keeps apart the readings of one x that lie in different rows. */
  row?: Position;
}

/** A tooltip for each position of x, which gives the values of all layers there. */
export function tipsOf(figure: FigureView, options: RenderOptions): Tip[] {
  const format = formatOf(figure.x);
  const readings = figure.layers.toReversed().flatMap((layer) => readingsOf(layer, figure));
  const quantities = readings.map(({ x, x2 }): Quantity => ({ ...format, value: x, to: x2 }));
  const word = wordingOf(quantities, options);
  const tips = new Map<string, Tip>();
  for (const reading of readings) {
    const { x, x2, y, row, text } = reading;
    const key = JSON.stringify([x, x2, row]);
    const name = figure.x.scale === "time" || !figure.x.label ? "" : `${shortText(figure.x.label)}: `;
    const tip = tips.get(key) ?? {
      x: middleOf(figure.x, reading),
      y,
      lines: [name + word({ ...format, value: x, to: x2 })],
    };
    if (!tip.lines.includes(text)) tip.lines.push(text);
    tips.set(key, tip);
  }
  return [...tips.values()];
}

export function tipMark(figure: FigureView, tips: Tip[]): Plot.Markish {
  const hasRows = figure.layers.some(({ type }) => type === "heat" || type === "ticks");
  const channels = { x: "x", y: "y", title: ({ lines }: Tip) => lines.join("\n") };
  return tips.length > 0 ? Plot.tip(tips, hasRows ? Plot.pointer(channels) : Plot.pointerX(channels)) : null;
}

function formatOf({ format, scale }: Axis): Format {
  return format ?? { type: scale === "time" ? "time" : scale === "category" ? "text" : "number" };
}

function readingsOf(layer: Layer, figure: FigureView): Reading[] {
  const word = wordingOf([], {});
  const format = formatOf(figure.y);
  const name = shortText(layer.label ?? figure.y.label ?? "Value");
  switch (layer.type) {
    case "rules":
    case "spans":
      return [];
    case "ticks":
      return layer.points.map(({ x, y }) => ({ x, y: String(y), row: y, text: shortText(String(y)) }));
    case "heat":
      return layer.cells.map(({ x, x2, y, y2, value }) => ({
        x,
        x2,
        y: middleOf(figure.y, { x: y, x2: y2 }),
        row: y,
        text: `${word({ ...format, value: y, to: y2 })}: ${heatText(layer, value)} ${shortText(layer.label ?? "")}`,
      }));
    case "band":
    case "whiskers":
      return layer.points.map(({ x, x2, low, high }) => ({
        x,
        x2,
        y: high ?? low,
        text: `${name}: ${high === null ? `${word({ ...format, value: low })} or more` : word({ ...format, value: low, to: high })}`,
      }));
    default: {
      if (layer.faint && layer.type !== "bars") return [];
      // A mean of counts is no whole number.
      const exact: Format = format.type === "count" ? { type: "number" } : format;
      return layer.points.flatMap(({ x, x2, y }) =>
        y === null ? [] : { x, x2, y: plotted(figure.y, y), text: `${name}: ${word({ ...exact, value: y })}` },
      );
    }
  }
}
