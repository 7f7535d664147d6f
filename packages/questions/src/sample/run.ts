import {
  type CsepForecast,
  checkSampleRequest,
  combineCsepParts,
  combineSampleParts,
  countSampleParts,
  csepFileRefusal,
  csepText,
  datedSamples,
  type SampleTable,
  sampleMagnitudeTable,
  samplePart,
  samplesToCsv,
  samplesToGeoJson,
} from "@aftershock/inference";
import { csvFile, textFile } from "../files";
import { timeUnitOf } from "../standard-fields";
import { type AnswerFile, defineRun, partNumbers } from "../steps";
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
    const data = await events();
    const request = { ...input, seed };
    const drawn = combineSampleParts(fitted, data, request, parts);
    const magnitudeTable = await sampleMagnitudeTable(fitted, data, { ...request, sequence: drawn.sequence });
    const refusal = input.csep && csepFileRefusal(drawn.clock, drawn.space);
    const warnings = refusal ? [...drawn.warnings, `There are no files for pyCSEP. ${refusal}`] : drawn.warnings;
    const samples = { ...drawn, ...(magnitudeTable && { magnitudeTable }), warnings };
    const tables: SampleTable[] = samples.to === null ? ["grid", "events"] : ["grid"];
    const files = tables.flatMap((table) => [
      csvFile(`${table}.csv`, () => samplesToCsv(samples, table)),
      textFile(`${table}.geojson`, "application/geo+json", () => samplesToGeoJson(samples, table)),
    ]);
    if (input.csep && !refusal) files.push(...csepFiles(combineCsepParts(fitted, data, request, parts)));
    return { result: { model: fitted.name, timeUnit: timeUnitOf(samples.clock), ...datedSamples(samples) }, files };
  },
  abridge: (result) => ({
    ...result,
    cells: fullestFirst(result.cells).slice(0, STORED_CELLS),
    events: result.events.slice(0, STORED_EVENTS),
  }),
});

function csepFiles(forecast: CsepForecast): AnswerFile[] {
  return [
    csvFile("csep-catalogues.csv", () => csepText(forecast, "catalogues")),
    textFile("csep-grid.dat", "text/plain; charset=utf-8", () => csepText(forecast, "grid")),
    csvFile("csep-observed.csv", () => csepText(forecast, "observed")),
  ];
}
