import type { Layer } from "../figure-view";
import { shortText } from "../format/visible-text";
import { renderPhrase } from "../format/wording";
import { type LegendItem, REFERENCE_COLOR, seriesColor } from "../palette";

export type HeatLayer = Extract<Layer, { type: "heat" }>;

/** The darkest cell of a heat map still lets its number be read. */
const DARKEST_CELL = 0.7;
const PALEST_CELL = 0.04;

export function colorOf({ color = 0 }: Layer): string {
  return color === "reference" ? REFERENCE_COLOR : seriesColor(color);
}

export function opacityOf({ type, faint }: Layer): number {
  if (type === "band" || type === "spans") return faint ? 0.1 : 0.18;
  if (type === "ticks") return faint ? 0.3 : 0.6;
  if (type === "bars" || type === "points") return faint ? 0.5 : 1;
  return faint ? 0.8 : 1;
}

export function darkestValue({ greatest, cells }: HeatLayer): number {
  return greatest ?? (cells.reduce((most, { value }) => Math.max(most, value), 0) || 1);
}

/** The opacity of a cell whose value is this share of the darkest. */
export function heatOpacity(share: number): number {
  return PALEST_CELL + (DARKEST_CELL - PALEST_CELL) * Math.max(0, Math.min(1, share));
}

export function heatText({ format = { type: "number", digits: 2 } }: HeatLayer, value: number): string {
  return renderPhrase({ ...format, value });
}

/** An entry for each name that layers have, and three shades for a heat map. */
export function legendOf(layers: readonly Layer[]): LegendItem[] {
  const items = new Map<string, LegendItem[]>();
  for (const layer of layers) {
    if (layer.type === "heat") items.set(layer.label ?? "", heatLegend(layer));
    else if (layer.label) items.set(layer.label, [legendItem(layer, shortText(layer.label), layers)]);
  }
  return [...items.values()].flat();
}

function legendItem(layer: Layer, label: string, layers: readonly Layer[]): LegendItem {
  const color = colorOf(layer);
  if (layer.type === "band") {
    const beneath = layers.slice(0, layers.indexOf(layer) + 1).filter((other) => other.type === "band");
    const depth = new Set(beneath.filter((other) => colorOf(other) === color).map((other) => other.label)).size;
    return { label, color, opacity: 1 - (1 - opacityOf(layer)) ** depth };
  }
  if (layer.type === "bars" || layer.type === "spans") return { label, color, opacity: opacityOf(layer) };
  if (layer.type === "points") return { label, color, shape: "dot" };
  return { label, color, shape: layer.dashed ? "dashed" : "line" };
}

function heatLegend(layer: HeatLayer): LegendItem[] {
  const darkest = darkestValue(layer);
  const isExceeded = layer.cells.some(({ value }) => value > darkest);
  return [0.2, 0.6, 1].map((share) => ({
    label: [heatText(layer, share * darkest), share === 1 && isExceeded && "or more", shortText(layer.label ?? "")]
      .filter(Boolean)
      .join(" "),
    color: colorOf(layer),
    opacity: heatOpacity(share),
  }));
}
