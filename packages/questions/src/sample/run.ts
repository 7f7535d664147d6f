import {
  checkSampleRequest,
  combineSampleParts,
  countSampleParts,
  datedSamples,
  type SampleTable,
  samplePart,
  samplesToCsv,
  samplesToGeoJson,
} from "@aftershock/inference";
import { SAMPLERS } from "@aftershock/process";
import { z } from "zod";
import { defineJob } from "../job-kind";

/** The result goes to browsers, so it holds only so many events and cells. The files hold all. */
const MOST_EVENTS = 2000;
const MOST_CELLS = 10_000;

/** Where the next event falls, or all those within a horizon, from a run's model of positions. */
export const sampleJob = defineJob({
  name: "sample",
  input: z.strictObject({
    sequence: z.string().max(1000).optional(),
    at: z.number().optional(),
    elapsed: z.number().optional(),
    horizon: z.number().optional(),
    samples: z.number().optional(),
    cellSize: z.number().optional(),
    bounds: z.array(z.number()).max(4).optional(),
    sampler: z.enum(SAMPLERS).optional(),
    steps: z.number().optional(),
    maxEvents: z.number().optional(),
  }),
  needsModel: true,
  check: checkSampleRequest,
  plan: ({ input }) => Array.from({ length: countSampleParts(input) }, (_, part) => part),
  runPart: async (part, { input, seed, model, events, onProgress }) =>
    samplePart(await model(), await events(), { ...input, seed }, part, { onProgress }),
  async merge(parts, { input, seed, model, events, warn }) {
    const samples = combineSampleParts(await model(), await events(), { ...input, seed }, parts);
    for (const warning of samples.warnings) warn(warning);
    const tables: SampleTable[] = samples.to === null ? ["grid", "events"] : ["grid"];
    const encoder = new TextEncoder();
    const files = tables.flatMap((table) => [
      {
        name: `${table}.csv`,
        contentType: "text/csv; charset=utf-8",
        bytes: encoder.encode(samplesToCsv(samples, table)),
      },
      {
        name: `${table}.geojson`,
        contentType: "application/geo+json",
        bytes: encoder.encode(samplesToGeoJson(samples, table)),
      },
    ]);
    const cells = samples.cells.toSorted((a, b) => b.expectedCount - a.expectedCount).slice(0, MOST_CELLS);
    return { result: datedSamples({ ...samples, cells, events: samples.events.slice(0, MOST_EVENTS) }), files };
  },
});
