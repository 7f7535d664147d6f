import { zoneAxis } from "@aftershock/events/local-time";
import type { PlotOptions, ScaleOptions } from "@observablehq/plot";
import type { FigureView } from "../figure-view";
import { formatNumber } from "../format/numbers";
import { zoneName } from "../format/times";
import { shortText } from "../format/visible-text";
import type { RenderOptions } from "../view";
import { categoriesOf, extentOf, plotted, positionsOf, type Side } from "./positions";

/** In pixels, at the size of an axis's text. */
const LETTER_WIDTH = 6.4;
const LINE_HEIGHT = 13;
const DATE_TICK_SPACING = 100;
const LEAST_LEFT_MARGIN = 46;

/** The scales of x and y, and margins that leave room for their labels. */
export function axesOf(figure: FigureView, width: number, options: RenderOptions): PlotOptions {
  const letters = width < 500 ? 10 : 18;
  const x = scaleOf(figure, "x", width, letters, options);
  const y = scaleOf(figure, "y", width, letters, options);
  const marginLeft = leftMargin(figure, letters);
  // Dates have ticks of two lines.
  if (figure.x.scale !== "category") return { x, y, marginLeft, marginBottom: x.type === "utc" ? 50 : 38 };

  const names = categoriesOf(figure, "x");
  const room = (width - marginLeft) / Math.max(1, names.length);
  const labelWidth = longestLabel(names, letters) * LETTER_WIDTH;
  if (room >= labelWidth) return { x, y, marginLeft, marginBottom: 38 };
  const stride = Math.ceil((1.3 * LINE_HEIGHT) / room);
  const ticks = names.filter((_, index) => index % stride === 0);
  return { x: { ...x, ticks, tickRotate: -40 }, y, marginLeft, marginBottom: 34 + 0.7 * labelWidth };
}

function scaleOf(figure: FigureView, side: Side, width: number, letters: number, options: RenderOptions): ScaleOptions {
  const axis = figure[side];
  const shared = { label: axis.label ? shortText(axis.label) : null, ...(axis.hidden && { axis: null, grid: false }) };
  if (axis.scale === "category") {
    const padding = figure.layers.some(({ type }) => type === "heat") ? 0 : 0.1;
    const tickFormat = (name: string): string => shortText(name, letters);
    const domain = categoriesOf(figure, side);
    return { ...shared, type: "band", domain, padding, tickFormat, grid: false, labelAnchor: "center" };
  }
  const [least, greatest] = extentOf(figure, side);
  const domain = axis.domain?.map((position) => plotted(axis, position));
  if (positionsOf(figure, side).some((position) => typeof position === "string")) {
    const zone = zoneName(options);
    const ticks = zoneAxis(least, greatest, width / DATE_TICK_SPACING, zone);
    return { ...shared, ...ticks, type: "utc", domain, label: `${shared.label ?? "Date"} (${zone})` };
  }
  if (axis.scale === "time")
    return { ...shared, type: "linear", domain, label: shared.label ?? "Time", tickFormat: "~f" };
  if (axis.scale === "log") return { ...shared, type: "log", domain };
  const tickFormat = hasShortTicks(figure, side)
    ? "~s"
    : { percent: "%", count: wholeTick }[axis.format?.type as string];
  const isFlat = !domain && least === 0 && greatest === 0;
  const nice = side === "y" && !domain;
  return { ...shared, type: "linear", domain: isFlat ? [0, 1] : domain, zero: axis.zero, nice, tickFormat };
}

/** Ticks such as 500k, for great values that are not all alike. */
function hasShortTicks(figure: FigureView, side: Side): boolean {
  const [least, greatest] = extentOf(figure, side);
  return greatest >= 100_000 && least < greatest / 2;
}

function wholeTick(value: number): string {
  return Number.isInteger(value) ? formatNumber(value) : "";
}

function leftMargin(figure: FigureView, letters: number): number {
  const { y } = figure;
  if (y.hidden || y.scale === "log" || (y.scale !== "category" && hasShortTicks(figure, "y"))) return LEAST_LEFT_MARGIN;
  const labels =
    y.scale === "category" ? categoriesOf(figure, "y") : extentOf(figure, "y").map((end) => formatNumber(end, 2));
  const titleWidth = y.scale === "category" && y.label ? 20 : 0;
  return Math.max(LEAST_LEFT_MARGIN, 12 + titleWidth + longestLabel(labels, letters) * LETTER_WIDTH);
}

function longestLabel(labels: string[], letters: number): number {
  return labels.reduce((longest, label) => Math.max(longest, shortText(label, letters).length), 0);
}

/** A height at which every category of y has room for its name. */
export function heightForCategories(figure: FigureView): number {
  const rows = categoriesOf(figure, "y").length;
  return 110 + rows * Math.max(LINE_HEIGHT, Math.min(34, 400 / rows));
}
