import type { SequencePrediction } from "@aftershock/questions/predict/schema";
import { addWait, formatNumber, formatWait, type Unit } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { Chart } from "../charts/chart";
import type { MarkColors } from "../charts/mark-colors";
import { waitAxis } from "../charts/wait-axis";
import { formatEventTime } from "../format/times";
import type { QuerySource } from "../graphql/show-query";
import { Select } from "../ui/field";
import { useUrlState } from "../ui/url-state";
import { useZone } from "../zones/zone";

export interface DensityChartProps {
  prediction: SequencePrediction;
  unit: Unit;
  colors: MarkColors;
  source: QuerySource;
}

const SCALES = [
  { value: "given", label: "Given the mark" },
  { value: "joint", label: "Weighted by chance" },
];

export function DensityChart({
  prediction: { from, densityWaits, marks },
  unit,
  colors,
  source,
}: DensityChartProps): ReactNode {
  const zone = useZone();
  const [scale, setScale] = useUrlState("density", "given");
  const waits = densityWaits ?? [];
  const rows = marks.flatMap(({ mark, probability, density }) =>
    (density ?? []).map((value, point) => ({
      mark,
      wait: waits[point],
      density: value,
      jointDensity: value * probability,
    })),
  );
  type Row = (typeof rows)[number];
  // On a log axis, area is probability only for the density of the wait's logarithm.
  const height = (row: Row) => (scale === "joint" ? row.jointDensity : row.density) * row.wait * Math.LN10;
  const curve = { x: "wait", y: height };
  const describe = (row: Row) =>
    `${row.mark}\nAfter ${formatWait(row.wait, unit)}, at ${formatEventTime(addWait(from, row.wait, unit), "minute", zone)}\nDensity ${formatNumber(height(row))}`;
  return (
    <Chart
      title="Density of the wait"
      description={
        scale === "joint"
          ? "The area under each curve is the mark's chance of being next."
          : "Each curve has an area of 1, so rare marks show as clearly as common ones. Curves that coincide share one wait."
      }
      legend={marks.length > 1 ? colors.legend : []}
      controls={
        marks.length > 1 && (
          <Select
            compact
            label="Scale"
            value={scale}
            choices={SCALES}
            onChange={({ target }) => setScale(target.value)}
          />
        )
      }
      rows={rows}
      source={source}
      height={300}
      plot={(width) => {
        const { x, axis } = waitAxis("Wait", [waits[0], waits[waits.length - 1]], unit, width);
        return {
          x,
          y: { label: "Probability per tenfold range of waits", zero: true },
          color: { type: "identity" },
          marks: [
            axis,
            Plot.ruleY([0], { stroke: "var(--line-strong)" }),
            Plot.line(rows, {
              ...curve,
              z: "mark",
              stroke: ({ mark }) => colors.colorOf(mark),
              strokeWidth: 1.75,
              curve: "monotone-x",
            }),
            Plot.tip(rows, Plot.pointer({ ...curve, title: describe })),
          ],
        };
      }}
    />
  );
}
