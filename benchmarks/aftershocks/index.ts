import { Random } from "@aftershock/base";
import { countBefore, type EventLog, parseTime, readData, sliceEvents } from "@aftershock/events";
import { type FittedModel, fit, forecast } from "@aftershock/inference";
import { mean } from "@aftershock/numerics";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { chosenNames, keptRows } from "../kept-rows";

/** Every model is fitted to the events before this day, three weeks before the first of the large shocks. */
const FITTED_UNTIL = "1987-11-01";
const LARGE = 6.45;
const MODERATE = 5.45;
const HOURS = [1, 6, 24];
const HORIZONS = [1, 7];
const QUIET_ORIGINS = 30;

interface Trial {
  title: string;
  catalogue: string;
  origins(reference: EventLog): number[];
  samples: number;
}

const after = (times: number[], hours: number[]): number[] =>
  times.flatMap((time) => hours.map((hour) => time + hour / 24));
const afterLarge = (hours: number[]) => (reference: EventLog) => after(shocksIn(reference, LARGE, Infinity), hours);

const TRIALS: Record<string, Trial> = {
  main: { title: "The seven large shocks", catalogue: "scedc25", origins: afterLarge(HOURS), samples: 1000 },
  hours: {
    title: "The same after 3, 12 and 72 hours",
    catalogue: "scedc25",
    origins: afterLarge([3, 12, 72]),
    samples: 250,
  },
  scedc30: { title: "The same from magnitude 3", catalogue: "scedc30", origins: afterLarge(HOURS), samples: 250 },
  comcat25: { title: "The same in all of California", catalogue: "comcat25", origins: afterLarge(HOURS), samples: 250 },
  moderate: {
    title: "Shocks of magnitude 5.45 to 6.45",
    catalogue: "scedc25",
    origins: (reference) => after(shocksIn(reference, MODERATE, LARGE), HOURS),
    samples: 250,
  },
  quiet: { title: "Times picked at random", catalogue: "scedc25", origins: randomOrigins, samples: 250 },
};

/** `etas` forecasts of the next day and week after large shocks, adapted to the sequence and as fitted. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const measure = keptRows(context);
  const read = async (name: string): Promise<EventLog> =>
    (await readData({ path: context.dataPath("spatial", `earthquake-${name}`) }, { x: "x", y: "y" })).log;
  const reference = await read("scedc25");
  const fitted = new Map<string, { log: EventLog; model: FittedModel }>();
  const rows = [];
  for (const name of chosenNames(context, "trials", Object.keys(TRIALS))) {
    const { title, catalogue, origins, samples } = TRIALS[name];
    const row = await measure(name, async () => {
      const own =
        fitted.get(catalogue) ?? (await fitBeforeShocks(catalogue === "scedc25" ? reference : await read(catalogue)));
      fitted.set(catalogue, own);
      const score = (fixedParameters: boolean) => scoreForecasts(own, origins(reference), { samples, fixedParameters });
      return { adapted: await score(false), fixed: await score(true) };
    });
    rows.push({ title, catalogue, samples, ...row });
  }
  const figures = ({ factor, coverage }: { factor: number; coverage: number }): string[] => [
    factor.toFixed(2),
    `${Math.round(100 * coverage)}%`,
  ];
  const markdown = markdownTable(
    ["Origins", "Catalogue", "Forecasts", "Median off by", "90% interval holds", "As fitted: off by", "holds"],
    rows.map(({ title, catalogue, adapted, fixed }) => [
      title,
      catalogue,
      adapted.forecasts,
      ...figures(adapted),
      ...figures(fixed),
    ]),
  );
  return { json: { rows }, markdown };
}

async function fitBeforeShocks(log: EventLog): Promise<{ log: EventLog; model: FittedModel }> {
  const [sequence] = log.sequences;
  const earlier = sliceEvents(sequence, 0, countBefore(sequence.times, parseTime(FITTED_UNTIL, log.clock)));
  return { log, model: (await fit({ train: { ...log, sequences: [earlier] } }, { model: "etas" })).model };
}

async function scoreForecasts(
  { log, model }: { log: EventLog; model: FittedModel },
  origins: number[],
  settings: { samples: number; fixedParameters: boolean },
): Promise<{ forecasts: number; factor: number; coverage: number }> {
  const errors: number[] = [];
  const covered: number[] = [];
  for (const at of origins) {
    for (const horizon of HORIZONS) {
      const { forecasts } = await forecast(model, log, { ...settings, at, horizon, paths: 0 });
      const [{ count, observed = Number.NaN }] = forecasts;
      // A count of 0 is taken for a half, since it has no logarithm.
      errors.push(Math.abs(Math.log(Math.max(0.5, count.quantiles[0.5]) / Math.max(0.5, observed))));
      covered.push(Number(observed >= count.quantiles[0.05] && observed <= count.quantiles[0.95]));
    }
  }
  return { forecasts: errors.length, factor: Math.exp(mean(errors)), coverage: mean(covered) };
}

/** The times of the shocks in [least, most) after the fit that no larger one preceded or followed within a week. */
function shocksIn(
  { sequences: [{ times, magnitudes = new Float64Array() }], clock }: EventLog,
  least: number,
  most: number,
): number[] {
  const start = parseTime(FITTED_UNTIL, clock);
  return Array.from(times).filter((time, event) => {
    if (time < start || !(magnitudes[event] >= least && magnitudes[event] < most)) return false;
    const near = magnitudes.subarray(countBefore(times, time - 7), countBefore(times, time + 7));
    return near.every((magnitude) => magnitude <= magnitudes[event]);
  });
}

function randomOrigins({ sequences: [{ times }], clock }: EventLog): number[] {
  const start = parseTime(FITTED_UNTIL, clock);
  const random = new Random(0);
  return Array.from({ length: QUIET_ORIGINS }, () => start + random.uniform() * (times[times.length - 1] - 7 - start));
}
