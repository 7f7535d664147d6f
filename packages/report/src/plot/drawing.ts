import { figureRecords } from "../csv";
import type { FigureView } from "../figure-view";
import { LONGEST_TITLE, shortText } from "../format/visible-text";
import { renderPhrase } from "../format/wording";
import type { RenderOptions } from "../view";
import { axesOf, heightForCategories } from "./axes";
import type { Drawing } from "./frame";
import { legendOf } from "./look";
import { marksOf } from "./marks";
import { tipMark, tipsOf } from "./tips";

/** A figure as options for Observable Plot. Only a live page has a use for `tooltips`. */
export function drawingOf(figure: FigureView, options: RenderOptions & { tooltips?: boolean } = {}): Drawing {
  const { y, layers } = figure;
  const tips = options.tooltips ? tipsOf(figure, options) : [];
  return {
    title: shortText(figure.title, LONGEST_TITLE),
    description: renderPhrase(figure.description, options) || undefined,
    alt: renderPhrase(figure.alt, options),
    legend: legendOf(layers),
    rows: figureRecords(figure),
    height: figure.height ?? (y.scale === "category" ? heightForCategories(figure) : undefined),
    plot: (width) => ({
      ...axesOf(figure, width, options),
      opacity: { type: "identity" },
      marks: [...layers.map((layer) => marksOf(layer, figure, width)), tipMark(figure, tips)],
    }),
  };
}
