import { type EventData, splitData } from "@aftershock/events";
import { evaluate, fit, type Metrics } from "@aftershock/inference";
import { withCpuSeconds } from "../kept-rows";

/** The share below which the IFNMTPP paper counts a mark of these data as rare. */
const RARE_THRESHOLD = 0.1;

export interface EarthquakeRow extends Metrics {
  /** For every mark's probability and expected wait after each test history, and all the metrics that follow. */
  cpuSeconds: number;
  /** MMAE when expected waits leave out the last tenth of the distribution, as the paper's do. */
  mmaeWithCut: number;
}

export async function scoreOnEarthquakes(data: EventData, model: string): Promise<EarthquakeRow> {
  const { train, validation, test } = splitData(data);
  if (!test) throw new Error("The earthquake data have no test part.");
  const { model: fitted } = await fit({ train, validation }, { model });
  const [{ metrics }, cpuSeconds] = await withCpuSeconds(() =>
    evaluate(fitted, test, { rareThreshold: RARE_THRESHOLD }),
  );
  const cut = await evaluate(fitted, test, { waitCut: 0.9 });
  fitted.process.dispose();
  return { ...metrics, intervals: {}, cpuSeconds, mmaeWithCut: cut.metrics.mmae };
}
