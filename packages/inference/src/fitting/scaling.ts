import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { mean, standardDeviation } from "@aftershock/numerics";
import type { Scaling } from "@aftershock/process";
import { scoredEvents } from "@aftershock/process";

/** Nearly constant gaps would otherwise be blown up into noise. */
const LEAST_DEVIATION = 0.05;

/** The time scales of training data whose ties are spread. Throws an `InputError` if there is nothing to learn from. */
export function measureScaling(train: EventLog): Scaling {
  const { sequences, spans, count } = scoredEvents(train);
  const meanGap = spans.reduce((total, { start, end }) => total + (end - start), 0) / count;
  if (!(meanGap > 0 && Number.isFinite(meanGap))) {
    throw new InputError(
      "There are no gaps between events to learn from: without an observation window the first event of each " +
        "sequence is history only. Check the sequence column, or give the start and end of the window.",
    );
  }
  const logGaps = new Float64Array(count);
  let length = 0;
  sequences.forEach(({ times }, index) => {
    const { first, start } = spans[index];
    for (let event = first; event < times.length; event++) {
      const gap = times[event] - (event > 0 ? times[event - 1] : start);
      if (gap > 0) logGaps[length++] = Math.log(gap / meanGap);
    }
  });
  const known = logGaps.subarray(0, Math.max(1, length));
  return { meanGap, logGapMean: mean(known), logGapDeviation: Math.max(standardDeviation(known), LEAST_DEVIATION) };
}
