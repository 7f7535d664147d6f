import type { EventLog } from "@aftershock/events";
import {
  Explainer,
  evaluate,
  explain,
  type FittedModel,
  fit,
  influenceByMark,
  simulateProcess,
} from "@aftershock/inference";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { keptRows, withCpuSeconds } from "../kept-rows";

/** The memory tasks of the Hyper Hawkes paper's appendix C, each with the mark that is answered after a delay. */
const CUES = { trigger: "trigger", "call-and-response": "call" };
const STREAM_LENGTHS = [10_000, 100_000, 1_000_000];
const VISIBLE_EVENTS = 500;

/** What `hhp` learns of the paper's two processes, and how long a view of a long stream takes. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const measure = keptRows(context);
  const tasks = [];
  for (const [process, cue] of Object.entries(CUES)) {
    tasks.push({ process, ...(await measure(process, () => learnTask(process, cue))) });
  }
  const speeds = [];
  for (const model of ["hawkes", "hhp"]) speeds.push({ model, seconds: await measure(model, () => timeViews(model)) });
  const learned = markdownTable(
    ["Process", "Log-likelihood (true process)", "Mean lifetime influence", "Responses whose top source is their cue"],
    tasks.map(({ process, logLikelihood, trueLogLikelihood, influence, attributed, responses }) => [
      `\`${process}\``,
      `${logLikelihood.toFixed(3)} (${trueLogLikelihood.toFixed(3)})`,
      Object.entries(influence)
        .map(([mark, mean]) => `${mark} ${mean.toFixed(2)}`)
        .join(", "),
      `${attributed} of ${responses}`,
    ]),
  );
  const timed = markdownTable(
    [
      `CPU seconds for ${VISIBLE_EVENTS} events out of`,
      ...STREAM_LENGTHS.map((length) => length.toLocaleString("en-US")),
    ],
    speeds.map(({ model, seconds }) => [`\`${model}\``, ...seconds.map((each) => each.toFixed(2))]),
  );
  return { json: { tasks, streamLengths: STREAM_LENGTHS, speeds }, markdown: `${learned}\n\n${timed}` };
}

async function fitProcess(process: string, model: string): Promise<FittedModel> {
  return (await fit((await simulateProcess(process, {}, { sequences: 2000 })).log, { model })).model;
}

async function learnTask(process: string, cue: string) {
  const model = await fitProcess(process, "hhp");
  const { log: held, truth } = await simulateProcess(process, {}, { sequences: 100, seed: 1 });
  const { marks } = await influenceByMark(model, held);
  return {
    logLikelihood: (await evaluate(model, held)).metrics.logLikelihood,
    trueLogLikelihood: (await evaluate(truth, held)).metrics.logLikelihood,
    influence: Object.fromEntries(marks.map(({ mark, mean }) => [mark, mean])),
    ...countAttributed(model, held, cue),
  };
}

/** A cue's response is the next event that is not background. */
function countAttributed(model: FittedModel, log: EventLog, cue: string): { responses: number; attributed: number } {
  const counts = { responses: 0, attributed: 0 };
  for (const { id, marks } of log.sequences) {
    const explainer = new Explainer(model, log, { sequence: id });
    const places = [...marks.keys()].filter((index) => log.marks[marks[index]] !== "background");
    for (const [place, index] of places.slice(0, -1).entries()) {
      if (log.marks[marks[index]] !== cue) continue;
      const [top] = explainer.attribution(places[place + 1]).sources;
      counts.responses++;
      if (top?.index === index && top.influence > 0) counts.attributed++;
    }
  }
  return counts;
}

/** What the explorer shows at the far end of each stream: the events, the intensity, and one event left out and attributed. */
async function timeViews(name: string): Promise<number[]> {
  const model = await fitProcess("call-and-response", name);
  const seconds = [];
  for (const events of STREAM_LENGTHS) {
    const { log } = await simulateProcess("call-and-response", {}, { events, seed: 1 });
    const first = events - 2 * VISIBLE_EVENTS;
    const view = { from: log.sequences[0].times[first], limit: VISIBLE_EVENTS, points: 1000 };
    const request = { ...view, group: { events: [first] }, attribute: first + 100 };
    seconds.push((await withCpuSeconds(() => explain(model, log, request)))[1]);
  }
  return seconds;
}
