import type { Random } from "@aftershock/base";
import type { SimulatedRegime } from "@aftershock/changepoints";

export interface Scenario {
  name: string;
  regimes(random: Random): SimulatedRegime[];
}

/** The simulations of appendix C.1 of Koley et al.: Hawkes processes of decay 1, with baselines 1, 2 or 3. */
export const CHANGING: Scenario[] = [
  ...[1, 2, 3, 4, 5].map((changes) => ({
    name: changes === 1 ? "1 change" : `${changes} changes`,
    regimes: (random: Random): SimulatedRegime[] => {
      let baseline = random.integer(3);
      return ends(changes, 200, random).map((until) => {
        baseline = (baseline + 1 + random.integer(2)) % 3;
        return { until, baselines: [baseline + 1], branching: 0.8 * random.uniform() };
      });
    },
  })),
  {
    name: "Excitation only",
    regimes: (random) => {
      const baseline = 1 + random.integer(3);
      const least = 0.5 * random.uniform();
      const branchings = random.shuffle([least, least + 0.3]);
      return ends(1, 500, random).map((until, at) => ({ until, baselines: [baseline], branching: branchings[at] }));
    },
  },
];

export const STEADY: Scenario[] = [
  { name: "Poisson, 200 events", regimes: () => [{ until: 200, baselines: [1] }] },
  { name: "Poisson, 3 marks, 2,000", regimes: () => [{ until: 600, baselines: [2, 1, 0.3] }] },
  { name: "Hawkes 0.2, 300", regimes: () => [{ until: 240, baselines: [1], branching: 0.2 }] },
  { name: "Hawkes 0.5, 1,000", regimes: () => [{ until: 500, baselines: [1], branching: 0.5 }] },
  { name: "Hawkes 0.8, 500", regimes: () => [{ until: 100, baselines: [1], branching: 0.8 }] },
  { name: "Hawkes 0.8, 2,000", regimes: () => [{ until: 800, baselines: [0.5], branching: 0.8 }] },
];

/** About `events` events of three marks, with three changes. */
export function longStream(events: number): SimulatedRegime[] {
  const shares = [0.5, 0.3, 0.2];
  return [0.7, 1.4, 0.5, 1.4].map((rate, at) => ({
    until: ((at + 1) * events) / 4,
    baselines: shares.map((share) => 0.6 * rate * share),
    branching: 0.4,
  }));
}

/** Evenly spaced changes, each moved at random by up to a third of the spacing, and then the end. */
function ends(changes: number, span: number, random: Random): number[] {
  const spacing = span / (changes + 1);
  return [...Array.from({ length: changes }, (_, at) => spacing * (at + 1 + (2 * random.uniform() - 1) / 3)), span];
}
