import { fit } from "@aftershock/inference";
import { type DrivenSettings, drivenLog, TRUE_RATIOS } from "@aftershock/inference/driven-logs";
import { mean } from "@aftershock/numerics";
import type { Effect } from "@aftershock/process/covariates";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";

const STREAMS: Record<string, Omit<DrivenSettings, "seed">> = {
  Poisson: {},
  "Bursts of 30 minutes": { rate: 2, branching: 0.6, delay: 0.02 },
  "Bursts of a day": { rate: 2, branching: 0.6, delay: 1 },
  "Overdispersed by day": { dailyShape: 2 },
  "Drifting level": { drift: 0.3 },
};
const MODELS = ["poisson", "hawkes", "calendar-hawkes"];

/** How often the 95% intervals of rate ratios hold the truth. It takes `--seeds` and `--stream`. */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const rows: { stream: string; model: string; coverage: number[]; promotion: number[] }[] = [];
  for (const [stream, settings] of Object.entries(STREAMS).filter(([name]) => name.includes(flags.stream ?? ""))) {
    for (const model of MODELS) {
      const fits: Effect[][] = [];
      for (let seed = 0; seed < Number(flags.seeds ?? 100); seed++) {
        const { summary } = await fit(drivenLog({ ...settings, seed }), { model, split: "100" });
        fits.push(summary.parameters?.effects as Effect[]);
      }
      const coverage = Object.values(TRUE_RATIOS).map((truth, index) =>
        mean(fits.map(({ [index]: { interval } }) => Number(interval[0] <= truth && truth <= interval[1]))),
      );
      const promotions = fits.map(([{ rateRatio, interval }]) => [rateRatio, ...interval]);
      const promotion = promotions[0].map((_, part) => mean(promotions.map((each) => each[part])));
      rows.push({ stream, model, coverage, promotion });
      log(`${stream}, ${model}: ${coverage.join(" ")}`);
    }
  }
  const cells = rows.map(({ stream, model, coverage, promotion }) => {
    const [ratio, low, high] = promotion.map((value) => value.toFixed(2));
    return [
      stream,
      `\`${model}\``,
      ...coverage.map((share) => `${Math.round(100 * share)}%`),
      `${ratio} (${low} to ${high})`,
    ];
  });
  const header = ["Events", "Model", "Promotion", "Warmth", "Noise", "Mean ratio of promotion"];
  return { json: { rows }, markdown: markdownTable(header, cells) };
}
