import type { Format, Phrase, Value } from "./quantity";

/** A number, an ISO 8601 date on a time axis, or a name on a category axis. */
export type Position = number | string;

export interface Axis {
  /** A time axis labels itself, with the zone. */
  label?: string;
  /** Linear by default. A time axis takes events' times, be they dates or plain numbers. */
  scale?: "linear" | "log" | "time" | "category";
  /** The least and the greatest position, or every category in order. Whatever lies outside is cut off. */
  domain?: readonly Position[];
  /** Makes a linear axis reach zero. */
  zero?: boolean;
  /** Leaves out its ticks and its label. */
  hidden?: boolean;
  /** How tooltips word a position. Percentages and counts get ticks to match. */
  format?: Format;
}

interface LayerLook {
  /** Its name in the legend, in tooltips and in the CSV. Layers of one name share an entry in the legend. */
  label?: string;
  /** A place in the palette, 0 by default, or the grey of baselines. */
  color?: number | "reference";
  /** Thin or pale, for sample paths and backgrounds. Tooltips leave out faint lines and points. */
  faint?: boolean;
  dashed?: boolean;
}

/** With `x2`, the value holds over the period from `x` to `x2`. A null leaves a gap. */
export interface Point {
  x: Position;
  x2?: Position;
  y: number | null;
}

export interface RangePoint {
  x: Position;
  x2?: Position;
  low: number;
  /** Null where there is no upper bound. */
  high: number | null;
}

export type Layer = LayerLook &
  (
    | {
        /**
         * A `line` joins its points, a `step` holds each value until the next point, and `levels` are separate flat
         * lines over their periods. `bars` stand on a period or a category, and `points` in a period's middle.
         */
        type: "line" | "step" | "levels" | "bars" | "points";
        points: readonly Point[];
      }
    | {
        /** A `band` is shaded, and darker where bands of one colour overlap. `whiskers` are upright lines. */
        type: "band" | "whiskers";
        points: readonly RangePoint[];
      }
    /** A stroke for each event, in the row of its category of y. */
    | { type: "ticks"; points: readonly { x: Position; y: string }[] }
    /** Lines across the whole figure, at positions of one axis. */
    | { type: "rules"; axis: "x" | "y"; at: readonly Position[] }
    /** Shaded stretches of x, over the whole height. */
    | { type: "spans"; spans: readonly { x: Position; x2: Position }[] }
    | {
        /** A matrix on two category axes, or with `x2` and `y2` a grid. Cells are darker for greater values. */
        type: "heat";
        cells: readonly { x: Position; x2?: Position; y: Position; y2?: Position; value: number }[];
        /** The value that is drawn darkest, by default the greatest. */
        greatest?: number;
        format?: Format;
      }
  );

/** A chart. Plain text leaves figures out, so a table or a note must say what the command line should. */
export interface FigureView {
  kind: "figure";
  /** Names the figure in file names and flags, such as "fan". */
  id: string;
  title: string;
  /** How to read it, shown under the title. */
  description?: Phrase;
  /** What it shows, for those who cannot see it. */
  alt: Phrase;
  x: Axis;
  y: Axis;
  /** Drawn in order, the last on top. */
  layers: readonly Layer[];
  /** Set where x and y are positions, which a page draws to scale, and over land if they are degrees. */
  map?: "plane" | "geographic";
  /** In pixels. */
  height?: number;
  /** The rows of its CSV, where a row for each point of each layer would serve less well. */
  data?: readonly Readonly<Record<string, Value>>[];
}
