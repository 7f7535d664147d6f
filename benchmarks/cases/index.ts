import { type EventLog, readData, sliceEvents } from "@aftershock/events";
import { fit, forecast, predict } from "@aftershock/inference";
import { mean, quantileOfSorted } from "@aftershock/numerics";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";

const MODELS = "poisson,hawkes,marked-lnm,hhp,auto";
const HORIZON_DAYS = 30;

/**
 * Remaining times on the help desk log. The first two thirds of the cases train, and every unfinished prefix of the rest
 * is tested. `--order time` takes the cases in the order in which they began, and not in that of the file.
 */
export async function run({ dataPath, flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const { log: tickets } = await readData({ path: dataPath("raw", "helpdesk-event-log.csv") }, { timeUnit: "day" });
  const cases =
    flags.order === "time" ? tickets.sequences.toSorted((a, b) => a.times[0] - b.times[0]) : tickets.sequences;
  const cut = Math.floor((2 * cases.length) / 3);
  const train = { ...tickets, sequences: cases.slice(0, cut) };
  const test = { ...tickets, sequences: cases.slice(cut) };
  const { prefixes, remaining } = prefixesOf(test);
  const errorOf = (guesses: number[]): number => mean(guesses.map((guess, at) => Math.abs(guess - remaining[at])));

  const rows = [];
  for (const name of (flags.models ?? MODELS).split(",")) {
    const { model, summary } = await fit(train, { model: name, ends: true, refit: flags.refit === "true" });
    const quantiles = predict(model, prefixes).predictions.map(({ remainingTime }) => remainingTime?.quantiles ?? {});
    const { forecasts } = await forecast(model, test, { horizon: HORIZON_DAYS, samples: 50, paths: 0 });
    model.process.dispose();
    rows.push({
      model: name,
      error: errorOf(quantiles.map((levels) => levels[0.5])),
      coverage: mean(
        quantiles.map((levels, at) => Number(remaining[at] >= levels[0.05] && remaining[at] <= levels[0.95])),
      ),
      eventsAfterClosing: mean(forecasts.map(({ count }) => count.mean)),
      remainingTimeFrom: summary.ends?.remainingTimeFrom ?? "",
      logLikelihood: summary.metrics.test?.logLikelihood ?? Number.NaN,
    });
    log(`${name}: ${JSON.stringify(rows.at(-1))}, fitted in ${summary.seconds.toFixed(1)} s`);
  }
  const baseline = errorOf(mediansByLastMark(prefixesOf(train), prefixes));
  const markdown = markdownTable(
    ["Model", "Error, days", "90% range holds", "Remaining time from", "Events after closing"],
    [
      ["Median for the last activity", baseline.toFixed(2), "", "", ""],
      ...rows.map(({ model, error, coverage, remainingTimeFrom, eventsAfterClosing }) => [
        `\`${model}\``,
        error.toFixed(2),
        `${(100 * coverage).toFixed(0)}%`,
        remainingTimeFrom,
        eventsAfterClosing.toFixed(4),
      ]),
    ],
  );
  return { json: { prefixes: remaining.length, baseline, rows }, markdown };
}

function prefixesOf(log: EventLog): { prefixes: EventLog; remaining: number[] } {
  const moments = log.sequences.flatMap((sequence) =>
    Array.from(sequence.times.subarray(0, -1), (time, event) => ({
      prefix: { ...sliceEvents(sequence, 0, event + 1), id: `${sequence.id}/${event + 1}` },
      remaining: sequence.times[sequence.times.length - 1] - time,
    })),
  );
  return {
    prefixes: { ...log, sequences: moments.map(({ prefix }) => prefix) },
    remaining: moments.map((moment) => moment.remaining),
  };
}

function mediansByLastMark({ prefixes, remaining }: ReturnType<typeof prefixesOf>, asked: EventLog): number[] {
  const medians = asked.marks.map((_, mark) => {
    const own = remaining.filter((__, at) => prefixes.sequences[at].marks.at(-1) === mark);
    return quantileOfSorted(Float64Array.from(own.length > 0 ? own : remaining).sort(), 0.5);
  });
  return asked.sequences.map(({ marks }) => medians[marks[marks.length - 1]]);
}
