import { InputError } from "@aftershock/base";
import { type Clock, formatTime, type Space } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import { countByBin, countByCell, MAGNITUDE_STEP } from "./catalogue";
import type { CsepForecast } from "./csep-forecast";
import type { CsepCatalogue } from "./results";

/** The simulated catalogues, their mean rates by cell and magnitude, or the events that really came. */
export type CsepFile = "catalogues" | "grid" | "observed";

const HEADER = "lon,lat,mag,time_string,depth,catalog_id,event_id";
const MOST_GRID_LINES = 3_000_000;
/** A rate of 0 would make one event infinitely unlikely, so this share of the rate is spread evenly over the cells. */
const EVEN_SHARE = 0.01;
/** Likewise the magnitudes are pooled with this many from a Gutenberg–Richter law with b = 1. */
const PRIOR_MAGNITUDES = 100;
const DEPTHS = [0, 1000];

/** Why pyCSEP could not read forecasts of such data, if so. */
export function csepFileRefusal(clock: Clock, space: Space): string | undefined {
  if (clock.kind !== "date") return "CSEP's files hold dates, and these times are plain numbers.";
  if (space.kind === "geographic") return undefined;
  return "CSEP's files hold longitudes and latitudes, and the model was fitted to x and y. Name those columns with --x and --y, and fit again.";
}

/** The text of a file in one of pyCSEP's ASCII formats. */
export function csepText(forecast: CsepForecast, file: CsepFile): string {
  const { clock, region, catalogues, observed } = forecast;
  const refusal = csepFileRefusal(clock, region.space);
  if (refusal) throw new InputError(refusal);
  if (file === "grid") return gridText(forecast);
  // A row with nothing but its id stands for a catalogue with no events.
  const blocks =
    file === "observed"
      ? [catalogueText(observed, 0, clock)]
      : catalogues.map((catalogue, id) => catalogueText(catalogue, id, clock) || `,,,,,${id},\n`);
  return `${HEADER}\n${blocks.join("")}`;
}

function catalogueText({ times, positions, magnitudes }: CsepCatalogue, id: number, clock: Clock): string {
  const [longitudes, latitudes, depths] = positions;
  const lines = times.map((time, event) => {
    const date = String(formatTime(time, clock)).replace("Z", "");
    return `${longitudes[event]},${latitudes[event]},${magnitudes[event]},${date},${depths?.[event] ?? 0},${id},${event}\n`;
  });
  return lines.join("");
}

function gridText({ region, catalogues, summary }: CsepForecast): string {
  const { partition, leastMagnitude, bins } = region;
  const { columns = 0, rows = 0 } = partition.grid ?? {};
  if (columns * rows * bins > MOST_GRID_LINES) {
    throw new InputError(
      `The gridded forecast would have over ${MOST_GRID_LINES.toLocaleString("en-US")} lines. Use larger cells or a higher least magnitude.`,
    );
  }
  const byBin = countByBin(catalogues, region);
  const events = sum(byBin);
  const edge = (bin: number): number => Number((leastMagnitude + bin * MAGNITUDE_STEP).toFixed(6));
  const reaching = (bin: number): number => (bin < bins ? 10 ** (-bin * MAGNITUDE_STEP) : 0);
  const binShares = Array.from(
    byBin,
    (count, bin) => (count + PRIOR_MAGNITUDES * (reaching(bin) - reaching(bin + 1))) / (events + PRIOR_MAGNITUDES),
  );
  const byCell = countByCell(catalogues);
  const blocks: string[] = [];
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const cell = row * columns + column;
      const [west, south, east, north] = partition.describe(cell).bounds ?? [];
      const share = ((1 - EVEN_SHARE) * (byCell.get(cell) ?? 0)) / (events || 1) + EVEN_SHARE / (columns * rows);
      const place = [west, east, south, north, ...DEPTHS].join(" ");
      const rateOf = (bin: number): string => (summary.expectedCount * share * binShares[bin]).toExponential(6);
      blocks.push(binShares.map((_, bin) => `${place} ${edge(bin)} ${edge(bin + 1)} ${rateOf(bin)} 1\n`).join(""));
    }
  }
  return blocks.join("");
}
