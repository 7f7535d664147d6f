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
import { csvFile, textFile } from "../files";
import { timeUnitOf } from "../standard-fields";
import { defineRun, partNumbers } from "../steps";
import { sampleQuestion } from "./schema";
import { fullestFirst } from "./views";

const STORED_EVENTS = 2000;
const STORED_CELLS = 10_000;

export const sampleRun = defineRun(sampleQuestion, {
  check: checkSampleRequest,
  plan: ({ input }) => partNumbers(countSampleParts(input)),
  runPart: async (part, { input, seed, model, events, onProgress }) =>
    samplePart(await model(), await events(), { ...input, seed }, part, { onProgress }),
  async merge(parts, { input, seed, model, events }) {
    const fitted = await model();
    const samples = combineSampleParts(fitted, await events(), { ...input, seed }, parts);
    const tables: SampleTable[] = samples.to === null ? ["grid", "events"] : ["grid"];
    const files = tables.flatMap((table) => [
      csvFile(`${table}.csv`, () => samplesToCsv(samples, table)),
      textFile(`${table}.geojson`, "application/geo+json", () => samplesToGeoJson(samples, table)),
    ]);
    return { result: { model: fitted.name, timeUnit: timeUnitOf(samples.clock), ...datedSamples(samples) }, files };
  },
  abridge: (result) => ({
    ...result,
    cells: fullestFirst(result.cells).slice(0, STORED_CELLS),
    events: result.events.slice(0, STORED_EVENTS),
  }),
});
