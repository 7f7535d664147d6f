import type { Alarm } from "@aftershock/changepoints/monitor";
import { quantileOfSorted } from "@aftershock/numerics";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { watchRealStreams } from "./real-streams";
import { falseAlarms, INCIDENT_KINDS, type Incident, incidents, SCENARIOS } from "./scenarios";

/** The hours within which each kind of incident should be caught. */
const TARGET_HOURS = { surge: 2, drop: 3, mix: 4 };
/** The first scenario is measured this many times as long as the others. */
const MAIN_WEIGHT = 4;
const FIRST_SEED = 5000;

interface Measured {
  name: string;
  years: number;
  /** False alarms a year. */
  rate: number;
  delays: ReturnType<typeof delaysOf>[];
  incidents: number;
  /** The incidents that had more than one alarm. */
  doubled: number;
}

/** False alarms and delays on simulated traffic, and the alarms on the real streams. `--years` is for each scenario. */
export async function run({ dataPath, flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const streams = await watchRealStreams(dataPath);
  const simulated: Measured[] = [];
  for (const [index, scenario] of SCENARIOS.entries()) {
    const years = Number(flags.years ?? 6) * (index === 0 ? MAIN_WEIGHT : 1);
    const seed = FIRST_SEED + 1000 * index;
    let alarms = 0;
    const tried: Incident[] = [];
    for (let year = 0; year < years; year++) alarms += (await falseAlarms(scenario, seed + year)).length;
    for (let trial = 0; trial < years / 2; trial++) tried.push(...(await incidents(scenario, seed + 500 + trial)));
    const delays = INCIDENT_KINDS.map((kind) => delaysOf(tried, kind));
    const doubled = tried.filter((incident) => incident.alarms > 1).length;
    simulated.push({ name: scenario.name, years, rate: alarms / years, delays, doubled, incidents: tried.length });
    log(`${scenario.name}: ${alarms} false alarms in ${years} years`);
  }
  const total = (key: "doubled" | "incidents"): number => simulated.reduce((sum, each) => sum + each[key], 0);
  const markdown = [
    markdownTable(
      ["Traffic", "Years", "False alarms a year", "Tripling (2 h)", "Dead feed (3 h)", "Change of mix (4 h)"],
      simulated.map(({ name, years, rate, delays }) => [name, years, rate.toFixed(2), ...delays.map(describeDelays)]),
    ),
    `Of ${total("incidents")} incidents, ${total("doubled")} had a second alarm within four days.`,
    "The real streams, each watched after the first quarter of its span. Dates are those of the alarms, in UTC:",
    markdownTable(
      ["Stream", "Years", "Alarms"],
      streams.map(({ stream, from, to, alarms }) => [
        stream,
        ((to - from) / 365.25).toFixed(1),
        alarms.map(describeAlarm).join("; ") || "none",
      ]),
    ),
  ].join("\n\n");
  return { json: { simulated, streams: streams.map(({ periods: _, ...stream }) => stream) }, markdown };
}

function delaysOf(tried: Incident[], kind: Alarm["kind"]) {
  const hours = Float64Array.from(tried.filter((incident) => incident.kind === kind).map((each) => each.hours)).sort();
  const inTime = hours.filter((delay) => delay <= TARGET_HOURS[kind]).length;
  return { kind, trials: hours.length, inTime, median: quantileOfSorted(hours, 0.5) };
}

function describeDelays({ trials, inTime, median }: ReturnType<typeof delaysOf>): string {
  if (trials === 0) return "";
  return `${Number.isFinite(median) ? `${median.toFixed(1)} h` : "missed"}, ${inTime} of ${trials}`;
}

function describeAlarm({ time, kind, mark }: Alarm): string {
  return `${new Date(time * 86_400_000).toISOString().slice(0, 10)} ${kind}${mark ? ` (${mark})` : ""}`;
}
