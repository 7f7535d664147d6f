import * as Plot from "@observablehq/plot";
import { type ReactNode, useEffect, useState } from "react";
import { merge, mesh } from "topojson-client";
import { Chart, type ChartProps } from "./chart";
import { flatOutlines } from "./flat-outlines";

export interface Bounds {
  minX: number;
  maxX: number;
  minY: number;
  maxY: number;
}

interface Atlas {
  /** Rings and lines of longitudes and latitudes. */
  land: number[][][];
  borders: number[][][];
}

/** Natural Earth's coasts and borders, bundled with the app and loaded only by pages that draw a map. */
async function loadAtlas(detailed: boolean): Promise<Atlas> {
  const file = detailed
    ? await import("world-atlas/countries-50m.json")
    : await import("world-atlas/countries-110m.json");
  const topology = file.default as unknown as Parameters<typeof mesh>[0];
  const { land, countries } = topology.objects;
  const { geometries } = land as unknown as { geometries: Parameters<typeof merge>[1] };
  return {
    land: merge(topology, geometries).coordinates.flat(),
    borders: mesh(topology, countries as Parameters<typeof mesh>[1], (a, b) => a !== b).coordinates,
  };
}

export interface MapChartProps extends Omit<ChartProps, "plot" | "onBrush"> {
  bounds: Bounds;
  /** Whether x and y are longitude and latitude. Only then is land drawn. */
  geographic: boolean;
  /** Marks in the data's own x and y, and any scales that they need. */
  layers: (width: number) => Pick<Plot.PlotOptions, "marks" | "color" | "r" | "opacity">;
}

/**
 * Positions on a map that needs no tile server. Longitude and latitude are plain linear axes, stretched so that
 * distances are true at the middle latitude: any mark, rectangles and rasters too, can be laid over it.
 */
export function MapChart({ bounds, geographic, layers, height = 420, ...chart }: MapChartProps): ReactNode {
  const [atlas, setAtlas] = useState<Atlas>();
  const detailed = bounds.maxX - bounds.minX < 120;
  useEffect(() => {
    // Without the atlas the positions still stand on their axes.
    if (geographic) loadAtlas(detailed).then(setAtlas, () => setAtlas(undefined));
  }, [geographic, detailed]);

  function plot(width: number): Plot.PlotOptions {
    const shown = Math.min(height, width);
    const { x, y } = fitDomains(bounds, geographic, (width - 58) / (shown - 64));
    const { marks = [], ...scales } = layers(width);
    const degrees = (limit: number) => (value: number) =>
      Math.abs(value) > limit ? "" : `${+value.toFixed(4)}°`.replace("-", "−");
    return {
      ...scales,
      height: shown,
      clip: true,
      x: geographic
        ? {
            domain: x,
            label: "Longitude",
            tickFormat: (value) => degrees(180)(value - 360 * Math.round(value / 360.002)),
          }
        : { domain: x, label: "x" },
      y: geographic
        ? { domain: y, label: "Latitude", tickFormat: degrees(90), grid: false }
        : { domain: y, label: "y" },
      marks: [
        geographic && atlas ? outlines(atlas, x) : null,
        ...marks,
        Plot.frame({ stroke: "var(--line-strong)", clip: false }),
      ],
    };
  }
  return <Chart {...chart} height={height} plot={plot} />;
}

/** The ranges of x and y that hold `bounds`, with a margin, undistorted in a frame of the given width over height. */
function fitDomains({ minX, maxX, minY, maxY }: Bounds, geographic: boolean, aspect: number) {
  const middleX = (minX + maxX) / 2;
  const middleY = (minY + maxY) / 2;
  const stretch = geographic ? aspect / Math.max(0.2, Math.cos((middleY * Math.PI) / 180)) : aspect;
  const half = 0.53 * (Math.max(maxY - minY, (maxX - minX) / stretch) || 1);
  return { x: [middleX - half * stretch, middleX + half * stretch], y: [middleY - half, middleY + half] };
}

function outlines(atlas: Atlas, [west, east]: number[]): Plot.Markish {
  const land = [{ type: "Polygon", coordinates: flatOutlines(atlas.land, west, east) }];
  const borders = [{ type: "MultiLineString", coordinates: flatOutlines(atlas.borders, west, east) }];
  return [
    Plot.geo(land, { fill: "var(--sunken)", stroke: "var(--line-strong)", strokeWidth: 0.75 }),
    Plot.geo(borders, { stroke: "var(--line-strong)", strokeWidth: 0.5 }),
  ];
}
