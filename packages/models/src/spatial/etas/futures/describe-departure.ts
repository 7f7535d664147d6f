import { counted } from "@aftershock/base";
import type { EtasValues } from "../values";
import { blindnessAt, type Departure } from "./departure";
import type { Evidence } from "./evidence";
import { listedShare } from "./shocks";

/** Fewer unlisted events than this share are not worth a sentence. */
const LEAST_UNLISTED = 0.1;

/** What a forecast learned from the latest events, in sentences. */
export function describeDeparture(values: EtasValues, evidence: Evidence, departure: Departure): string[] {
  const { level, slope, shocks } = departure;
  const [main] = evidence.shocks;
  const percent = (factor: number): string => `${Number((100 * factor).toPrecision(2)).toLocaleString("en-US")}%`;
  const notes = [
    `The forecast adapts to the latest events, and its intervals include what they leave uncertain. The background runs at about ${percent(level)} of its fitted rate.`,
  ];
  if (!main) return notes;
  const events = counted(evidence.sequence.end - main.event - 1, "event");
  const bValue = (slope * Math.LOG10E) / values.magnitudes.excess;
  notes.push(
    `From the ${events} since the magnitude ${Number(main.magnitude.toFixed(2))}, that shock seems about ${percent(shocks.factors[0])} ` +
      `as productive as is usual for its size, with a decay of p = ${shocks.p.toFixed(2)} and a b-value of ${bValue.toFixed(2)}.`,
  );
  const unlisted = 1 - listedShare(blindnessAt(evidence, departure, 0));
  if (unlisted < LEAST_UNLISTED) return notes;
  return [
    ...notes,
    `So soon after it, about ${Math.round(100 * unlisted)}% of the events that the catalogue usually lists are being ` +
      "missed, most of them small. The counts are of those that will be listed.",
  ];
}
