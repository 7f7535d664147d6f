import { plot } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { FigureView } from "./figure-view";
import { drawingOf } from "./plot/drawing";
import { type Drawing, framed, USUAL_HEIGHT } from "./plot/frame";
import { type DrawnChart, svgFile } from "./plot/svg-file";
import { LIGHT_THEME } from "./theme";
import type { RenderOptions } from "./view";

/** In pixels. */
export const CHART_WIDTH = 820;

/** A figure as an SVG file that stands alone, with its title and legend. */
export function renderSvg(figure: FigureView, options: RenderOptions & { width?: number } = {}): string {
  const drawing = drawingOf(figure, { zone: options.zone });
  const resolveColor = (color: string): string => color.replace(/var\(--([\w-]+)\)/, (_, name) => LIGHT_THEME[name]);
  return svgFile(drawChart(drawing, options.width), drawing, resolveColor);
}

/** Runs Plot with no browser. */
export function drawChart(drawing: Drawing, width: number = CHART_WIDTH): DrawnChart {
  const { document } = parseHTML("<html></html>");
  const { height = USUAL_HEIGHT } = drawing;
  const chart = plot({ ...framed(drawing.plot(width), width, height), document });
  chart.querySelector("style")?.remove();
  // Plot labels each group of marks, which is no use to a reader of the one image that they make up.
  chart.setAttribute("aria-hidden", "true");
  return { markup: chart.outerHTML, width, height };
}
