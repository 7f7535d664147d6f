import { InputError } from "@aftershock/base";
import { parseDuration } from "@aftershock/events";
import {
  datedSamples,
  type SampleRequest,
  type SampleTable,
  type SpatialSamples,
  sampleEvents,
  samplesToCsv,
  samplesToGeoJson,
} from "@aftershock/inference";
import { loadDataFor, openModel } from "../models/inputs";
import { readableTime, timeUnitOf } from "../models/sequence-reports";
import { formatCell, formatTable, inert, printResult, warn } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { startProgress } from "../progress";
import { type DrawFlags, drawRequest } from "./draw-flags";

interface SampleFlags extends DrawFlags, Pick<SampleRequest, "cellSize" | "bounds" | "maxEvents"> {
  horizon?: string;
  table?: SampleTable;
  to?: "csv" | "geojson";
  out?: string;
}

const SHOWN_CELLS = 10;

export async function run(modelPath: string, dataPath: string, flags: SampleFlags): Promise<void> {
  const { cellSize, bounds, maxEvents, out, table = flags.horizon ? "grid" : "events" } = flags;
  if (flags.horizon && table === "events")
    throw new InputError('With --horizon there is only the grid. For whole futures, use "forecast --paths".');
  if (flags.to && flags.json && !out)
    throw new InputError("--to and --json would both write to standard output. Add --out.");
  if (out) await checkWritable(out, dataPath);
  const model = await openModel(modelPath);
  const { log } = await loadDataFor(model, dataPath, flags);
  const horizon = flags.horizon === undefined ? undefined : parseDuration(flags.horizon, log.clock, "--horizon");
  const request = { ...drawRequest(flags, log.clock), horizon, cellSize, bounds, maxEvents };
  const progress = startProgress("Sampling");
  const result = await sampleEvents(model, log, request, { onProgress: progress.update }).finally(progress.stop);
  for (const warning of result.warnings) warn(warning);

  const format = flags.to ?? (out && (/\.(geo)?json$/i.test(out) ? "geojson" : "csv"));
  if (format) {
    const text = (format === "csv" ? samplesToCsv : samplesToGeoJson)(result, table);
    if (!out) return void process.stdout.write(text);
    await replaceFile(out, new TextEncoder().encode(text));
  }
  const { clock, ...dated } = datedSamples(result);
  printResult(flags, { model: model.name, timeUnit: timeUnitOf(clock), ...dated }, () => describe(result));
}

function describe({ sequence, from, to, clock, space, samples, cells, grid, ...totals }: SpatialSamples): string {
  const span =
    to === null
      ? `the next event after ${readableTime(from, clock)}`
      : `from ${readableTime(from, clock)} to ${readableTime(to, clock)}`;
  const axes = (space.kind === "geographic" ? ["Longitude", "Latitude"] : ["x", "y"]).slice(0, space.dimensions);
  const rows = cells
    .toSorted((a, b) => b.expectedCount - a.expectedCount)
    .slice(0, SHOWN_CELLS)
    .map(({ bounds, place, expectedCount, probabilityOfAny, observedCount }) => [
      ...(bounds ? axes.map((_, axis) => `${bounds[axis]} to ${bounds[axis + 2]}`) : [place]),
      ...(to === null ? [] : [expectedCount]),
      probabilityOfAny,
      observedCount,
    ]);
  const header = [
    ...(grid ? axes : ["Place"]),
    ...(to === null ? ["Chance"] : ["Mean count", "Chance of any"]),
    "Observed",
  ];
  const expected = `Expected ${formatCell(totals.expectedCount)} events, ${formatCell(totals.expectedOutside)} of them off the grid; the data have ${totals.observedCount}.\n`;
  return `Sequence ${inert(sequence)}, ${span}, over ${samples} samples.\n${to === null ? "" : expected}${formatTable(header, rows)}`;
}
