import { fit, predict, simulateProcess } from "@aftershock/inference";
import { mean } from "@aftershock/numerics";

export const SLOW_MARK = { probability: 0.02, expectedWait: 10 };

/** A model's answers for the rare mark of the process `slow-mark`, averaged over the ends of 200 new sequences. */
export async function slowMarkAnswers(model: string, sequences: number): Promise<typeof SLOW_MARK> {
  const parameters = { share: SLOW_MARK.probability, wait: SLOW_MARK.expectedWait };
  const { log } = await simulateProcess("slow-mark", parameters, { sequences, events: 50 });
  const { log: histories } = await simulateProcess("slow-mark", parameters, { sequences: 200, events: 50, seed: 1 });
  const { model: fitted } = await fit(log, { model, split: "85/15/0" });
  const answers = predict(fitted, histories).predictions.map(({ marks }) => marks[2]);
  fitted.process.dispose();
  return {
    probability: mean(answers.map(({ probability }) => probability)),
    expectedWait: mean(answers.map(({ expectedWait }) => expectedWait)),
  };
}
