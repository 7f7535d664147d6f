import { createHash } from "node:crypto";
import { InputError } from "@aftershock/base";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { type EventData, splitData } from "@aftershock/events";
import { METRICS } from "../evaluation/metric-descriptions";
import { type FitHooks, type FitJobRequest, fit } from "../fitting/fit";
import { resolveFitRequest } from "../fitting/fit-request";
import { type ForecastScoring, scoreForecasts } from "../next-events/score-forecasts";
import type { FinishedCell, StudyCell } from "./results";

export type CellRequest = FitJobRequest & ForecastScoring;

/** One fit of a study, exactly as `fit` makes it. A fit that throws gives a cell that says why. */
export async function fitCell(data: EventData, request: CellRequest, hooks: FitHooks = {}): Promise<StudyCell> {
  try {
    return await fitAndScore(data, request, hooks);
  } catch (error) {
    hooks.signal?.throwIfAborted();
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

async function fitAndScore(data: EventData, request: CellRequest, hooks: FitHooks): Promise<FinishedCell> {
  const started = process.cpuUsage();
  const parts = splitData(data, request.split);
  const noHeldOut = new InputError("No held-out events can be scored. Give more events, or another split.");
  if (!parts.test && !parts.validation) throw noHeldOut;
  const { model, summary } = await fit(parts, request, hooks);
  try {
    const part = summary.metrics.test ? "test" : "validation";
    const scored = summary.metrics[part];
    if (!scored || !parts[part]) throw noHeldOut;
    const values = METRICS.map(({ name }) => [name, scored[name]]).filter(([, value]) => Number.isFinite(value));
    const { nextEvents, window, warnings } = await scoreForecasts(model, parts[part], request, {
      signal: hooks.signal,
    });
    const { user, system } = process.cpuUsage(started);
    return {
      metrics: { ...Object.fromEntries(values), ...nextEvents?.metrics, ...window?.metrics },
      scores: summary.scores[part],
      scored: { part, events: summary.events, marks: summary.marks.length, timeUnit: scored.timeUnit },
      cpuSeconds: (user + system) / 1e6,
      warnings: [...summary.warnings, ...warnings],
    };
  } finally {
    model.process.dispose();
  }
}

export function isFinishedCell(cell: StudyCell): cell is FinishedCell {
  return !("error" in cell);
}

/** A study with nothing to show fails, with the first fit's reason. */
export function checkSomeFinished(cells: StudyCell[]): void {
  const [first] = cells;
  if (isFinishedCell(first) || cells.some(isFinishedCell)) return;
  throw new InputError(`Every fit of the study failed. ${first.error}`);
}

/** A hash of everything in the data that a fit can depend on. */
export function dataDigest({ log, partition }: EventData): string {
  const hash = createHash("sha256");
  const outline = JSON.stringify({ log, partition }, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return value.byteLength;
  });
  return hash.update(outline).digest("hex");
}

/** Equal for two cells only if they must have the same scores. */
export function cellKey(digest: string, request: CellRequest): string {
  const settled = Object.entries({ ...request, ...resolveFitRequest(request) }).filter(
    ([, value]) => value !== undefined,
  );
  settled.sort(([a], [b]) => (a < b ? -1 : 1));
  return createHash("sha256")
    .update(JSON.stringify([PRODUCT_VERSION, digest, settled]))
    .digest("hex")
    .slice(0, 32);
}
