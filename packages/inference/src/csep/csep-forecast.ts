import type { JobControl } from "@aftershock/base";
import type { Clock, EventLog } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { touchesSpans } from "../data-forecast/pooled-stream";
import type { FittedModel } from "../fitting/fitted-model";
import { logRecordedUntil } from "../forecasting/observed";
import { gridFor, partitionOf } from "../sampling/grid";
import { originOf } from "../sampling/origin";
import type { SampleRequest } from "../sampling/results";
import { type SamplePart, sampleParts } from "../sampling/sample-part";
import { addToCatalogue, type CsepRegion, csepRegion, emptyCatalogue } from "./catalogue";
import { testCatalogues } from "./consistency";
import type { CsepCatalogue, CsepSummary } from "./results";

/** Simulated catalogues of one horizon, and what the data say came in it. */
export interface CsepForecast {
  clock: Clock;
  region: CsepRegion;
  catalogues: CsepCatalogue[];
  observed: CsepCatalogue;
  summary: CsepSummary;
}

/** Draws the futures of `sampleEvents` as CSEP's catalogues, and tests them if the data cover the horizon. */
export async function csepForecast(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest & { horizon: number },
  control: JobControl = {},
): Promise<CsepForecast> {
  const asked = { ...request, csep: true };
  return combineCsepParts(model, data, asked, await sampleParts(model, data, asked, control));
}

/** Puts together the parts of a request with `csep`, given in any order. */
export function combineCsepParts(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest,
  parts: SamplePart[],
): CsepForecast {
  const { from, space, later } = originOf(model, data, request);
  const to = from + (request.horizon ?? 0);
  const region = csepRegion(model, data, request, {
    space,
    partition: partitionOf(space, gridFor(space, data, request)),
  });
  const catalogues = parts.toSorted((a, b) => a.index - b.index).flatMap((part) => part.catalogues ?? []);
  const observed = emptyCatalogue(region);
  for (const event of later(to)) addToCatalogue(observed, event, region);
  const isCovered = to <= logRecordedUntil(data) + 1e-9 * (to - from) && !touchesSpans(data.unobserved ?? [], from, to);
  const summary = {
    leastMagnitude: region.leastMagnitude,
    expectedCount: mean(catalogues.map(({ times }) => times.length)),
    tests: isCovered ? testCatalogues(catalogues, observed, region) : null,
  };
  return { clock: data.clock, region, catalogues, observed, summary };
}
