import { isDeepStrictEqual } from "node:util";
import { type EventLog, sliceEvents } from "@aftershock/events";
import { logLikelihood, scoredEvents } from "@aftershock/process";
import { fit } from "../fitting/fit";
import { prepareSplits, train } from "../fitting/train";
import { forecast } from "../forecasting/forecast";
import { predict } from "../prediction/predict";
import { ensure, ensureNear, type Laws, type Subject } from "./probes";
import { mapSequences, mapTimes, nonFiniteNumbers, splitInOrder } from "./sample-logs";

const AWKWARD_DATA: Record<string, (log: EventLog) => EventLog> = {
  ties: (log) => mapTimes(log, Math.floor),
  "constant gaps": (log) => mapTimes(log, (_, event) => event * Math.PI),
  "Unix-scale times": (log) => mapTimes(log, (time) => 1.7e12 + 1000 * time),
  "empty and one-event sequences": (log) =>
    mapSequences(log, (one, index) => (index % 3 === 0 ? sliceEvents(one, 0, index % 2) : one)),
  "windows, some with no events": (log) =>
    mapSequences(log, (one, index) => ({
      ...sliceEvents(one, 0, index % 3 === 0 ? 0 : Infinity),
      window: { start: -0.5, end: (one.times.at(-1) ?? 0) + 1 },
    })),
  "a mark unseen in training": (log) =>
    mapSequences(log, (one, index) => (index < 7 ? { ...one, marks: one.marks.map((mark) => mark % 2) } : one)),
};

/** What must hold of a model's `fit`. Each of these fits it again. */
export const FITTING_LAWS: Laws = {
  "gives the same result from the same seed, also when resumed from a checkpoint": async ({
    model,
    request,
    parts,
  }) => {
    let resume: Uint8Array | undefined;
    const again = await train(prepareSplits(parts), request, {
      onEpoch(_, checkpoint) {
        resume ??= checkpoint?.();
      },
    });
    const resumed = await train(prepareSplits(parts), request, { resume });
    const fits = { second: again.model, resumed: resumed.model };
    try {
      for (const [which, other] of Object.entries(fits)) {
        ensure(isDeepStrictEqual(other.state.arrays, model.state.arrays), `the ${which} fit has other arrays`);
        const scores = [logLikelihood(other, parts.test)];
        ensureNear(`the ${which} fit's log-likelihood`, scores, [logLikelihood(model, parts.test)], {});
      }
    } finally {
      for (const { process } of Object.values(fits)) process.dispose();
    }
  },

  "shifts its log-likelihood by −log c when times are multiplied by c": async ({ model, request, parts }) => {
    const factor = 3600;
    const scaled = splitInOrder(mapTimes(wholeLog(parts), (time) => factor * time));
    const { model: other } = await train(prepareSplits(scaled), request);
    const shifted = logLikelihood(other, scaled.test) + Math.log(factor);
    other.process.dispose();
    ensureNear("the shifted log-likelihood", [shifted], [logLikelihood(model, parts.test)], { absolute: 5e-3 });
  },

  ...Object.fromEntries(
    Object.entries(AWKWARD_DATA).map(([kind, change]) => [
      `gives finite scores, waits and forecasts with ${kind}`,
      (subject: Subject) => checkFinite(subject, change(wholeLog(subject.parts))),
    ]),
  ),
};

async function checkFinite({ request }: Subject, log: EventLog): Promise<void> {
  const parts = splitInOrder(log);
  const { model, summary } = await fit(parts, request);
  try {
    const { metrics } = summary;
    const { predictions } = predict(model, parts.test);
    const { forecasts } = await forecast(model, parts.test, { horizon: model.meanGap, samples: 4, maxEvents: 6 });
    const [notFinite] = nonFiniteNumbers({ metrics, predictions, forecasts });
    ensure(notFinite === undefined, `${notFinite?.slice(1)} is not finite`);
    ensure(metrics.test?.events === scoredEvents(parts.test).count, "some test events were not scored");
    const ofMarks = model.hasLikelihood === false ? 0 : (metrics.test?.markLogLikelihood ?? -Infinity);
    ensure(ofMarks > -10, "some marks are held to be all but impossible");
    const positiveWaits = predictions.filter(({ expectedWait }) => expectedWait > 0);
    ensure(positiveWaits.length === parts.test.sequences.length, "a sequence has no positive expected wait");
  } finally {
    model.process.dispose();
  }
}

function wholeLog({ train, validation, test }: Subject["parts"]): EventLog {
  return { ...train, sequences: [...train.sequences, ...validation.sequences, ...test.sequences] };
}
