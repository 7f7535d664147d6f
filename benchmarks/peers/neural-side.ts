import "@aftershock/questions/built-ins";
import { type EventLog, readData, splitData } from "@aftershock/events";
import { evaluate, type FittedModel, fit } from "@aftershock/inference";
import { sum } from "@aftershock/numerics";
import { momentsOf, prepareLog } from "@aftershock/process";
import { loadBackend } from "@aftershock/tensor";

export interface NeuralRequest {
  data: string;
  model: string;
  options: Record<string, number>;
  /** How many of the test sequences to predict. */
  predicted: number;
}

/** Both sides answer in this form. */
export interface NeuralAnswer {
  version: string;
  weights: number;
  training: { epochs: number[]; logLikelihood: number; peakMegabytes: number };
  prediction: { seconds: number; rmse: number; peakMegabytes: number };
}

const WARM_UP_MS = 1500;
/** A quick prediction is repeated for this long, and the fastest counts. */
const PREDICTION_SECONDS = 0.5;
const peakMegabytes = (): number => process.resourceUsage().maxRSS / 1024;

/** The expected wait and the marks' probabilities before every event but each sequence's first. */
function timePredictions(model: FittedModel, { sequences }: EventLog): { seconds: number; rmse: number } {
  let squares = 0;
  let count = 0;
  const started = performance.now();
  for (const { sequence, seen, law } of model.process.read(sequences)) {
    const { expectedWaits } = momentsOf(law, model);
    for (let row = 0; row < law.size; row++) {
      const { times } = sequences[sequence[row]];
      if (seen[row] === times.length) continue;
      squares += (times[seen[row]] - times[seen[row] - 1] - expectedWaits[row]) ** 2;
      count++;
    }
  }
  return { seconds: (performance.now() - started) / 1000, rmse: Math.sqrt(squares / count) };
}

const request: NeuralRequest = JSON.parse(process.argv[2]);
const { name, instructionSet } = await loadBackend();
const { train, test } = splitData(await readData(request.data));
if (!test) throw new Error(`${request.data} has no test part.`);

// Node compiles hot code on background threads, which would otherwise compete with the first epochs.
const signal = AbortSignal.timeout(WARM_UP_MS);
await fit(
  { train },
  { model: request.model, options: { ...request.options, epochs: 1000, patience: 1000 } },
  { signal },
).then(
  ({ model }) => model.process.dispose(),
  (error) => {
    if (!signal.aborted) throw error;
  },
);

const epochs: number[] = [];
let last = performance.now();
const onEpoch = (): void => {
  epochs.push((performance.now() - last) / 1000);
  last = performance.now();
};
const { model } = await fit({ train }, { model: request.model, options: request.options }, { onEpoch });
const trainingPeak = peakMegabytes();
const { logLikelihood } = (await evaluate(model, test)).metrics;
const { log } = prepareLog(model, test);
const asked = { ...log, sequences: log.sequences.slice(0, request.predicted) };
const trials = [timePredictions(model, asked)];
while (sum(trials.map(({ seconds }) => seconds)) < PREDICTION_SECONDS) trials.push(timePredictions(model, asked));
const [prediction] = trials.sort((a, b) => a.seconds - b.seconds);

const answer: NeuralAnswer = {
  version: instructionSet ?? name,
  weights: sum(Object.values(model.state.arrays).map(({ values }) => values.length)),
  training: { epochs, logLikelihood, peakMegabytes: trainingPeak },
  prediction: { ...prediction, peakMegabytes: peakMegabytes() },
};
console.log(JSON.stringify(answer));
