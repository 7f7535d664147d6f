import type { FigureView } from "@aftershock/report";
import { drawingOf } from "@aftershock/report/plot";
import { type ReactNode, useMemo } from "react";
import { Chart, type ChartProps } from "../charts/chart";
import { useZone } from "../zones/zone";

export interface FigureCardProps extends Pick<ChartProps, "source" | "controls" | "onBrush" | "children"> {
  figure: FigureView;
}

export function FigureCard({ figure, ...chart }: FigureCardProps): ReactNode {
  const zone = useZone();
  const drawing = useMemo(() => drawingOf(figure, { zone, tooltips: true }), [figure, zone]);
  return <Chart {...drawing} {...chart} />;
}
