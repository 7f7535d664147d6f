import type { SampleResult } from "@aftershock/questions/sample/schema";
import { timeUnitOf } from "@aftershock/questions/standard-fields";
import { addWait, formatNumber, formatPercent, seriesColor } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useState } from "react";
import { MapChart } from "../charts/map-chart";
import { formatEventTime, waitBetween } from "../format/times";
import type { QuerySource } from "../graphql/show-query";
import { useZone } from "../zones/zone";
import { Player } from "./player";
import { nearMeridian, PIXEL_RADII, radiusByMagnitude } from "./positions";

const STOPS = 50;
/** Each class holds cells up to √10 times fuller than the one below. */
const STRENGTHS = [10, 22, 38, 56, 76, 96];

const shade = (level: number): string => `color-mix(in srgb, ${seriesColor(1)} ${STRENGTHS[level]}%, transparent)`;

export interface HeatMapProps {
  samples: SampleResult;
  grid: NonNullable<SampleResult["grid"]>;
  source: QuerySource;
}

/** The expected counts on a log scale, under the events that really happened. */
export function HeatMap({ samples, grid, source }: HeatMapProps): ReactNode {
  const zone = useZone();
  const { from, to, clock, space } = samples;
  const unit = timeUnitOf(clock);
  const [stop, setStop] = useState(STOPS);
  const { west, south, cellSize, columns, rows } = grid;
  const bounds = { minX: west, maxX: west + columns * cellSize, minY: south, maxY: south + rows * cellSize };
  const geographic = space.kind === "geographic";
  const cells = samples.cells.map(({ bounds, expectedCount, probabilityOfAny, observedCount }) => {
    const [x1, y1, x2, y2] = bounds ?? [];
    return { x1, y1, x2, y2, expectedCount, probabilityOfAny, observedCount };
  });
  const lowest = Math.floor(2 * Math.log10(cells[0]?.expectedCount || 1)) - STRENGTHS.length + 1;
  const levelOf = (count: number) =>
    Math.max(0, Math.min(STRENGTHS.length - 1, Math.floor(2 * Math.log10(count)) - lowest));
  const amount = (count: number) => (to === null ? formatPercent(count) : formatNumber(count, 2));
  const filled = cells.filter(({ expectedCount }) => expectedCount > 0);
  const classes = [...new Set(filled.map(({ expectedCount }) => levelOf(expectedCount)))].sort().map((level) => ({
    label:
      level === 0 ? `Under ${amount(10 ** ((lowest + 1) / 2))}` : `${amount(10 ** ((lowest + level) / 2))} or more`,
    color: shade(level),
  }));

  const until = to === null ? null : (waitBetween(from, to, unit) * stop) / STOPS;
  const observed = samples.observed.flatMap(({ position, ...event }) => {
    if (!position || (until !== null && stop < STOPS && waitBetween(from, event.time, unit) > until)) return [];
    return {
      ...event,
      x: geographic ? nearMeridian(position[0], (bounds.minX + bounds.maxX) / 2) : position[0],
      y: position[1] ?? south + cellSize / 2,
    };
  });
  const title = ({ expectedCount, probabilityOfAny, observedCount }: (typeof cells)[number]) =>
    `${to === null ? "" : `Expected ${formatNumber(expectedCount)}\n`}Chance ${formatPercent(probabilityOfAny)}\nHappened ${observedCount}`;
  const hasObserved = samples.observedCount > 0;
  return (
    <MapChart
      title={to === null ? "Where the next event falls" : "Expected events"}
      description={`${to === null ? "The chance of each cell" : "The mean count in each cell"}${hasObserved ? ", under what really happened." : ". No event of the data falls in that time, so there is nothing to compare it with."}`}
      height={520}
      bounds={bounds}
      geographic={geographic}
      legend={[...classes, ...(hasObserved ? [{ label: "Happened", color: "var(--ink)", shape: "dot" as const }] : [])]}
      rows={cells}
      source={source}
      empty="No sample had an event on the grid"
      layers={() => ({
        r: PIXEL_RADII,
        marks: [
          ...STRENGTHS.map((strength, level) =>
            Plot.rect(
              filled.filter(({ expectedCount }) => levelOf(expectedCount) === level),
              { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: seriesColor(1), fillOpacity: strength / 100 },
            ),
          ),
          Plot.dot(observed, {
            x: "x",
            y: "y",
            r: radiusByMagnitude(samples.observed),
            fill: "var(--ink)",
            fillOpacity: 0.75,
            stroke: "var(--surface)",
            strokeWidth: 0.75,
          }),
          Plot.tip(cells, Plot.pointer({ x1: "x1", x2: "x2", y1: "y1", y2: "y2", title })),
        ],
      })}
    >
      {until !== null && hasObserved && (
        <Player
          label="Time"
          last={STOPS}
          value={stop}
          seconds={6}
          onChange={setStop}
          text={`Happened by ${formatEventTime(addWait(from, until, unit), "minute", zone)}`}
        />
      )}
    </MapChart>
  );
}
