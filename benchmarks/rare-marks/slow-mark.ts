import { type EventLog, Random } from "@aftershock/events";
import { fit, mean, predict } from "@aftershock/models";

/** The rare mark's share of the events, and its mean wait where that of the two others is 1. */
export const SLOW_MARK = { probability: 0.02, expectedWait: 10 };

/** A model's answers for the rare mark, averaged over the ends of 200 new sequences. */
export async function slowMarkAnswers(model: string, sequences: number): Promise<typeof SLOW_MARK> {
  const { model: fitted } = await fit(slowMarkLog(sequences, 1), { model, split: "85/15/0" });
  const answers = predict(fitted, slowMarkLog(200, 2)).predictions.map(({ marks }) => marks[2]);
  fitted.process.dispose();
  return {
    probability: mean(answers.map(({ probability }) => probability)),
    expectedWait: mean(answers.map(({ expectedWait }) => expectedWait)),
  };
}

function slowMarkLog(count: number, seed: number): EventLog {
  const random = new Random(seed);
  const usual = (1 - SLOW_MARK.probability) / 2;
  const sequences = Array.from({ length: count }, (_, id) => {
    const marks = Int32Array.from({ length: 50 }, () => random.categorical([usual, usual, SLOW_MARK.probability]));
    let time = 0;
    const times = Float64Array.from(marks, (mark) => {
      time += random.exponential() * (mark === 2 ? SLOW_MARK.expectedWait : 1);
      return time;
    });
    return { id: String(id), times, marks };
  });
  return { sequences, marks: ["a", "b", "rare"], clock: { kind: "number" } };
}
