import { type Alarm, monitor } from "@aftershock/changepoints/monitor";
import { FIRST_DAY, SHAPES, simulateTraffic, type Traffic } from "@aftershock/changepoints/testing";
import type { EventLog } from "@aftershock/events";

export interface Scenario extends Omit<Traffic, "days"> {
  name: string;
  /** The days before the watch starts. */
  past?: number;
  /** Changes what the monitor is told of the clock. */
  clock?: EventLog["clock"];
}

const MARKS = [0.5, 0.3, 0.15, 0.05];
/** Ten weekdays a year, which no list names. */
const DAYS_OFF = new Set([14, 42, 88, 91, 133, 161, 176, 238, 280, 318].flatMap((day) => [day, day + 364]));

export const SCENARIOS: Scenario[] = [
  { name: "Office", shares: MARKS },
  { name: "Office, two weeks of past", shares: MARKS, past: 14 },
  { name: "Closed at night, with clock changes", shape: SHAPES.shop, zone: "Europe/Berlin" },
  { name: "The same, zone not given", shape: SHAPES.shop, zone: "Europe/Berlin", clock: { kind: "date", unit: "day" } },
  { name: "Smooth daily wave", shape: SHAPES.wave, shares: MARKS },
  { name: "Office, bursts (branching 0.3)", branching: 0.3, shares: MARKS },
  { name: "Office, bursts (branching 0.6)", branching: 0.6, shares: MARKS },
  { name: "Office, days vary by 20%", daySpread: 0.2 },
  { name: "Office, doubling in a year", factorAt: (day) => 2 ** (day / 365 - 0.5) },
  { name: "Office, undeclared holidays", factorAt: (day) => (DAYS_OFF.has(Math.floor(day)) ? 0.1 : 1) },
  { name: "Office, 10 a day", daily: 10, shares: MARKS },
  { name: "Wave, 2,000 a day, days vary by 10%", daily: 2000, shape: SHAPES.wave, daySpread: 0.1 },
  { name: "Office, dates only", datesOnly: true, daySpread: 0.1, shares: MARKS },
  { name: "Office, plain numbers", clock: { kind: "number" } },
];

const USUAL_PAST = 56;
/** Incidents start on each weekday in turn, between 10:00 and 13:00 UTC, and last until midnight. */
const INCIDENTS = 12;
const DAYS_APART = 15;
export const INCIDENT_KINDS = ["surge", "drop", "mix"] as const;

async function alarmsOn(
  scenario: Scenario,
  days: number,
  factorAt: Traffic["factorAt"],
  seed: number,
): Promise<Alarm[]> {
  const past = scenario.past ?? USUAL_PAST;
  const log = simulateTraffic({ ...scenario, days: past + days, factorAt }, seed);
  const { alarms } = await monitor({ ...log, clock: scenario.clock ?? log.clock }, { from: FIRST_DAY + past });
  return alarms;
}

/** The alarms of a year in which nothing happens. */
export function falseAlarms(scenario: Scenario, seed: number): Promise<Alarm[]> {
  return alarmsOn(scenario, 365, scenario.factorAt, seed);
}

export interface Incident {
  kind: Alarm["kind"];
  /** Until its first alarm of the right kind; infinite if it had none. */
  hours: number;
  alarms: number;
}

/** Triplings, dead feeds, and days on which the commonest and the rarest mark change places. */
export async function incidents(scenario: Scenario, seed: number): Promise<Incident[]> {
  const { shares = [1], past = USUAL_PAST, datesOnly } = scenario;
  const kinds = INCIDENT_KINDS.slice(0, shares.length > 1 ? 3 : 2);
  const planned = Array.from({ length: INCIDENTS }, (_, index) => {
    let day = past + 8 + index * DAYS_APART;
    while (day % 7 > 4 || DAYS_OFF.has(day)) day++;
    const start = datesOnly ? day : day + (10 + ((index + seed) % 4) * 0.75) / 24;
    return { kind: kinds[(index + seed) % kinds.length], start, end: day + 1 };
  });
  const factorAt = (day: number, mark: number): number => {
    const kind = planned.find(({ start, end }) => day >= start && day < end)?.kind;
    const swapped = mark === 0 || mark === shares.length - 1 ? shares[shares.length - 1 - mark] / shares[mark] : 1;
    return (scenario.factorAt?.(day, mark) ?? 1) * (kind ? { surge: 3, drop: 0, mix: swapped }[kind] : 1);
  };
  const alarms = await alarmsOn(scenario, (INCIDENTS + 1) * DAYS_APART, factorAt, seed);
  return planned.map(({ kind, start, end }) => {
    const near = alarms.filter(({ time }) => time >= FIRST_DAY + start && time < FIRST_DAY + end + 4);
    const first = near.find((alarm) => alarm.kind === kind);
    return { kind, hours: first ? 24 * (first.time - FIRST_DAY - start) : Infinity, alarms: near.length };
  });
}
