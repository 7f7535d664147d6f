import type { Findings } from "../../table/table";
import type { Sample } from "../sample";
import type { Reading } from "./readings";
import { timeOptions } from "./time-columns";
import { looksLikeGaps } from "./time-evidence";

/** Says what was a judgement within the chosen reading: gaps or times, and which time of day. */
export function reportDoubts(sample: Sample, best: Reading, findings: Findings): void {
  const { main, clock, isGap } = best.columns;
  if (isGap) {
    const flag = findings.offer(`${best.name} as times`, timeOptions(sample, { main, clock }));
    findings.warn(
      `${best.name} was read as the gaps between events, which were added up from 0. Pass ${flag} if it holds times.`,
    );
  }
  if (!isGap && !best.isDated && looksLikeGaps(sample, best.first)) {
    const flag = findings.offer(`${best.name} as gaps`, timeOptions(sample, { main, clock, isGap: true }));
    findings.warn(`The times in ${best.name} are in no order. If they are the gaps between events, pass ${flag}.`);
  }
  if (best.partner?.isGuess) {
    const flag = findings.offer("Dates with no time of day", {
      ...timeOptions(sample, { main, clock: [] }),
      date: "none",
    });
    findings.warn(
      `Took the time of day for ${sample.names(main)} from ${sample.names(clock)}. Pass ${flag} to read the dates alone.`,
    );
  }
  const refused = best.partner?.refused;
  if (refused !== undefined) {
    const flag = findings.offer(
      `Time of day from ${sample.names([refused])}`,
      timeOptions(sample, { main, clock: [refused] }),
    );
    findings.warn(
      `${sample.names([refused])} does not seem to be the time of day of ${best.name}, so the dates were read alone. Pass ${flag} to join them.`,
    );
  }
}
