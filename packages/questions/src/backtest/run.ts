import {
  backtestPart,
  checkBacktestRequest,
  combineBacktestParts,
  datedBacktest,
  planBacktest,
} from "@aftershock/inference";
import { timeUnitOf } from "../standard-fields";
import { defineRun, partNumbers } from "../steps";
import { backtestQuestion } from "./schema";

export const backtestRun = defineRun(backtestQuestion, {
  check: checkBacktestRequest,
  plan: async ({ input, seed, events }) => partNumbers(planBacktest(await events(), { ...input, seed })),
  runPart: async (part, { input, seed, events, onProgress }) =>
    backtestPart(await events(), { ...input, seed }, part, { onProgress }),
  merge: (parts) => {
    const backtest = datedBacktest(combineBacktestParts(parts));
    return { result: { timeUnit: timeUnitOf(backtest.clock), ...backtest } };
  },
});
