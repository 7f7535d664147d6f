import { formatNumber, type Unit, unitName } from "@aftershock/report";
import { axisX, type Markish, type PlotOptions } from "@observablehq/plot";
import { waitBetween } from "../format/times";

const MINUTE = 60_000;
const HOUR = 3_600_000;
const DAY = 86_400_000;
const YEAR = 31_557_600_000;

/** Round lengths of calendar time, by their milliseconds. */
const LANDMARKS = new Map([
  [1, "1 ms"],
  [10, "10 ms"],
  [100, "0.1 s"],
  [1000, "1 s"],
  [10_000, "10 s"],
  [MINUTE, "1 min"],
  [10 * MINUTE, "10 min"],
  [HOUR, "1 h"],
  [6 * HOUR, "6 h"],
  [DAY, "1 day"],
  [7 * DAY, "1 week"],
  [30 * DAY, "30 days"],
  [YEAR, "1 year"],
  [10 * YEAR, "10 years"],
  [100 * YEAR, "100 years"],
]);

/** A log scale of x for waits or gaps in the data's units, with ticks at round calendar lengths where there are dates. */
export function waitAxis(
  name: string,
  domain: [number, number],
  unit: Unit,
  width: number,
): { x: PlotOptions["x"]; axis?: Markish } {
  const [least, most] = domain;
  const perMillisecond = unit ? waitBetween(new Date(0).toISOString(), new Date(1).toISOString(), unit) : 0;
  const landmarks = [...LANDMARKS].map(([length, label]): [number, string] => [length * perMillisecond, label]);
  const decades = Array.from({ length: 41 }, (_, power): [number, string] => [
    10 ** (power - 20),
    formatNumber(10 ** (power - 20)),
  ]);
  const inside = (unit ? landmarks : decades).filter(([wait]) => wait >= least && wait <= most);
  const x = { type: "log" as const, domain, label: `${name} in ${unitName(unit)}s (log scale)` };
  if (inside.length < 2) return { x };
  const stride = Math.ceil((inside.length * 64) / width);
  const labels = new Map(inside.filter((_, index) => index % stride === 0));
  // A mark of its own, since a log scale's own axis leaves all but round numbers unlabelled.
  const look = {
    label: unit ? `${name} (log scale)` : x.label,
    labelAnchor: "right",
    labelArrow: false,
    tickSize: 4,
  } as const;
  return { x, axis: axisX([...labels.keys()], { ...look, text: (wait: number) => labels.get(wait) }) };
}
