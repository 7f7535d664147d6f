import type { PlotOptions } from "@observablehq/plot";
import type { CsvRecord } from "../csv";
import type { LegendItem } from "../palette";

/** A chart described without React, so that a page (`<Chart {...drawing} />`) and a report file can both draw it. */
export interface Drawing {
  title: string;
  description?: string;
  /** What it shows, for those who cannot see it. */
  alt?: string;
  legend?: readonly LegendItem[];
  rows: readonly CsvRecord[];
  height?: number;
  plot: (width: number) => PlotOptions;
}

export const USUAL_HEIGHT = 240;

/** A chart's own options, with the size, margins and axes that all charts share. */
export function framed(options: PlotOptions, width: number, height = USUAL_HEIGHT): PlotOptions {
  const axes = options.projection
    ? {}
    : {
        marginTop: 26,
        marginRight: 12,
        marginBottom: 38,
        marginLeft: 46,
        x: { tickSize: 4, tickSpacing: 90, labelAnchor: "right" as const, labelArrow: false, ...options.x },
        y: { grid: true, tickSize: 0, tickPadding: 8, tickSpacing: 44, labelArrow: false, ...options.y },
      };
  const { x: _x, y: _y, ...rest } = options;
  return { width, height, className: "plot", ...axes, ...rest };
}
