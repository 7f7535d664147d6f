import type { CsvRecord, LegendItem } from "@aftershock/report";
import { ChartSpline, Download } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { Card } from "../ui/card";
import { downloadCsv, downloadText } from "../ui/download";
import { Menu } from "../ui/menu";
import { Empty } from "../ui/states";
import { Legend } from "./legend";
import { PlotView, type PlotViewProps } from "./plot-view";
import { standaloneSvg } from "./standalone-svg";

export interface ChartProps extends Pick<PlotViewProps, "alt" | "plot" | "height" | "onBrush"> {
  title: string;
  /** How to read the chart. */
  description?: ReactNode;
  legend?: readonly LegendItem[];
  /** The numbers behind the drawing, for the CSV download. With none, `empty` is shown. */
  rows: readonly CsvRecord[];
  /** The query that fetched them. */
  source?: QuerySource;
  controls?: ReactNode;
  empty?: string;
  /** Shown under the drawing. */
  children?: ReactNode;
}

/** The frame of every chart: a title, a legend, downloads as SVG and CSV, and the query behind it. */
export function Chart({
  title,
  description,
  legend = [],
  rows,
  source,
  controls,
  empty = "Nothing to draw",
  children,
  ...view
}: ChartProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  function downloadSvg() {
    const chart = container.current?.querySelector("svg");
    if (chart) downloadText(title, "svg", "image/svg+xml", standaloneSvg(chart, { title, alt: view.alt, legend }));
  }
  const downloads = [
    { label: "Image (SVG)", onSelect: downloadSvg },
    { label: "Data (CSV)", onSelect: () => downloadCsv(title, rows) },
  ];
  const actions = (
    <>
      {controls}
      <div className="-mr-2 flex">
        {source && <ShowQuery source={source} />}
        {rows.length > 0 && (
          <Menu button={{ variant: "quiet", icon: Download, label: `Download ${title}` }} items={downloads} />
        )}
      </div>
    </>
  );
  return (
    <Card title={title} description={description} actions={actions}>
      {rows.length === 0 ? (
        <Empty icon={ChartSpline} title={empty} />
      ) : (
        <>
          {legend.length > 0 && <Legend items={legend} />}
          <PlotView label={title} container={container} {...view} />
        </>
      )}
      {children}
    </Card>
  );
}
