import { logGamma } from "@aftershock/numerics";
import type { LeafModel } from "./tree";

/** The wider stage's chance counts as this many events. */
const PRIOR_EVENTS = 0.5;

/** The chance of ending after an event. `goesOn` is, for each row, the chance that its case went on. */
export function endingLeaves(goesOn: Float64Array): LeafModel<number> {
  return {
    tallySize: 2,
    add(row, tally) {
      tally[0] += 1 - goesOn[row];
      tally[1] += goesOn[row];
    },
    estimate([ended, wentOn], wider = 0.5) {
      const chance = (ended + PRIOR_EVENTS * wider) / (ended + wentOn + PRIOR_EVENTS);
      return Math.min(Math.max(chance, 1e-9), 1 - 1e-9);
    },
    // Beta-binomial, with Jeffreys' prior.
    evidence([ended, wentOn], wider) {
      const own = logGamma(ended + 0.5) + logGamma(wentOn + 0.5) - logGamma(ended + wentOn + 1) - Math.log(Math.PI);
      return own - ended * Math.log(wider) - wentOn * Math.log1p(-wider);
    },
  };
}
