import { Random } from "@aftershock/base";
import {
  areaUnderCurve,
  describeDetectors,
  findChangePoints,
  normalisedAverageError,
  simulateRegimes,
} from "@aftershock/changepoints";
import { readData } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { CHANGING, longStream, STEADY } from "./scenarios";

const CRIME_CHANGE = 80.60637562616736;
const SIZES: Record<string, number> = { dcpd: 10_000, auto: 100_000, poisson: 1_000_000 };

/** Flags: `--runs` simulations of each scenario, `--methods a,b`, and `--only accuracy|false-alarms|real|speed`. */
export async function run(context: BenchmarkContext): Promise<BenchmarkResult> {
  const { flags } = context;
  const methods = flags.methods?.split(",") ?? describeDetectors().map(({ name }) => name);
  const runs = Number(flags.runs ?? 10);
  const parts = {
    accuracy: () => accuracy(methods, runs, context),
    "false-alarms": () => falseAlarms(methods, runs, context),
    real: () => realData(methods, context),
    speed: () => speed(methods),
  };
  const json: Record<string, object> = {};
  const tables: string[] = [];
  for (const [name, part] of Object.entries(parts)) {
    if (flags.only && flags.only !== name) continue;
    const result = await part();
    json[name] = result.json;
    tables.push(result.markdown);
  }
  return { json, markdown: tables.join("\n\n") };
}

async function accuracy(methods: string[], runs: number, { log }: BenchmarkContext): Promise<BenchmarkResult> {
  const rows = [];
  for (const method of methods) {
    log(`Simulated changes: ${method}`);
    const nae: Record<string, number> = {};
    const areas: number[] = [];
    for (const [at, { name, regimes }] of CHANGING.entries()) {
      const errors: number[] = [];
      for (let seed = 0; seed < runs; seed++) {
        const drawn = regimes(new Random(at, seed));
        const truth = drawn.map(({ until }) => until);
        const span = truth.pop() ?? 1;
        const found = await findChangePoints(simulateRegimes(drawn, seed), { method, count: truth.length, seed });
        const times = found.changePoints.map(({ time }) => time);
        // A change that a detector found no room for counts as found at the end.
        errors.push(
          normalisedAverageError(
            truth,
            truth.map((_, change) => times[change] ?? span),
            span,
          ),
        );
        areas.push(areaUnderCurve(found.curves[0].score, truth, span / 40));
      }
      nae[name] = mean(errors);
    }
    rows.push({ method, nae, auc: mean(areas) });
  }
  const table = markdownTable(
    ["Detector", ...CHANGING.map(({ name }) => name), "AUC"],
    rows.map(({ method, nae, auc }) => [
      `\`${method}\``,
      ...Object.values(nae).map((error) => error.toFixed(3)),
      auc.toFixed(2),
    ]),
  );
  return { json: rows, markdown: `NAE with the number of changes given, over ${runs} simulations each:\n\n${table}` };
}

async function falseAlarms(methods: string[], runs: number, { log }: BenchmarkContext): Promise<BenchmarkResult> {
  const repeats: Record<string, number> = {
    auto: 20 * runs,
    hawkes: 10 * runs,
    poisson: 10 * runs,
    "dcpd-w": 3 * runs,
  };
  const rows: { method: string; simulations: number; rates: Record<string, number> }[] = [];
  for (const method of methods.filter((name) => name in repeats)) {
    log(`Steady data: ${method}`);
    const rates: Record<string, number> = {};
    for (const { name, regimes } of STEADY) {
      let alarms = 0;
      for (let seed = 0; seed < repeats[method]; seed++) {
        const data = simulateRegimes(regimes(new Random(seed)), 1e6 + seed);
        if ((await findChangePoints(data, { method, seed })).changePoints.length > 0) alarms++;
      }
      rates[name] = alarms / repeats[method];
    }
    rows.push({ method, simulations: repeats[method], rates });
  }
  const table = markdownTable(
    [
      "Steady process (branching ratio, events)",
      ...rows.map(({ method, simulations }) => `\`${method}\` (${simulations} runs)`),
    ],
    STEADY.map(({ name }) => [name, ...rows.map(({ rates }) => `${(100 * rates[name]).toFixed(1)}%`)]),
  );
  return { json: rows, markdown: `False alarms at the default rate of 5%:\n\n${table}` };
}

async function realData(methods: string[], { dataPath }: BenchmarkContext): Promise<BenchmarkResult> {
  const rows = [];
  for (const method of methods) {
    const changes = async (file: string, count?: number): Promise<number[]> => {
      const { log } = await readData(dataPath("changepoints", file));
      return (await findChangePoints(log, { method, count })).changePoints.map(({ time }) => time);
    };
    rows.push({
      method,
      coal: await changes("coal-mining-disasters.csv"),
      crimeNae: normalisedAverageError([CRIME_CHANGE], await changes("crime-changepoint-tpp.csv", 1), 100),
      cockroach: await changes("cockroach-vanillin.csv"),
    });
  }
  const list = (times: number[], digits: number): string =>
    times.map((time) => time.toFixed(digits)).join(", ") || "none";
  const markdown = markdownTable(
    ["Detector", "Coal mining (about 1890)", "Chicago crime, one change: NAE", "Cockroach (odour from 4.49 to 4.99 s)"],
    rows.map((row) => [`\`${row.method}\``, list(row.coal, 1), row.crimeNae.toFixed(3), list(row.cockroach, 2)]),
  );
  return { json: rows, markdown: `Real data:\n\n${markdown}` };
}

async function speed(methods: string[]): Promise<BenchmarkResult> {
  const rows = [];
  for (const method of methods.filter((name) => name in SIZES)) {
    for (const size of [SIZES[method] / 10, SIZES[method]]) {
      const data = simulateRegimes(longStream(size), 0);
      const before = process.cpuUsage();
      const { changePoints } = await findChangePoints(data, { method });
      const { user, system } = process.cpuUsage(before);
      rows.push({
        method,
        events: data.sequences[0].times.length,
        changes: changePoints.length,
        cpuSeconds: (user + system) / 1e6,
      });
    }
  }
  const table = markdownTable(
    ["Detector", "Events", "Changes found", "CPU seconds"],
    rows.map((row) => [
      `\`${row.method}\``,
      row.events.toLocaleString("en-US"),
      row.changes,
      row.cpuSeconds.toFixed(1),
    ]),
  );
  return {
    json: rows,
    markdown: `Time for a stream of three marks and three changes, the number not given:\n\n${table}`,
  };
}
