import { mean, sum } from "@aftershock/numerics";
import { type CsepRegion, countByBin, countByCell } from "./catalogue";
import type { CsepCatalogue, CsepTest, CsepTests } from "./results";

const SIGNIFICANCE = 0.05;
/** Statistics that differ by less are equal but for the order of a sum. */
const TIE = 1e-12;

type Bins = Pick<CsepRegion, "leastMagnitude" | "bins">;

/** The tests of Savran et al., "Pseudoprospective evaluation of UCERF3-ETAS forecasts", as pyCSEP defines them. */
export function testCatalogues(simulated: CsepCatalogue[], observed: CsepCatalogue, bins: Bins): CsepTests {
  const counts = simulated.map(({ times }) => times.length);
  const filled = simulated.filter(({ times }) => times.length > 0);
  const byCell = countByCell(filled);
  const reached = observed.cells.filter((cell) => byCell.has(cell));
  const total = sum(counts);
  const meanLogShare = (cells: number[]): number =>
    mean(cells.map((cell) => Math.log(Number(byCell.get(cell)) / total)));
  const inSpace = filled.map(({ cells }) => meanLogShare(cells));
  return {
    number: rank(observed.times.length, counts, "either"),
    magnitude: observed.times.length > 0 && total > 0 ? magnitudeTest(filled, observed, bins) : null,
    spatial: reached.length > 0 ? rank(meanLogShare(reached), inSpace, "low") : null,
    unreached: observed.cells.length - reached.length,
  };
}

function magnitudeTest(filled: CsepCatalogue[], observed: CsepCatalogue, bins: Bins): CsepTest {
  const logCounts = (catalogues: CsepCatalogue[]): Float64Array => {
    const counts = countByBin(catalogues, bins);
    const scale = observed.times.length / sum(counts);
    return counts.map((count) => Math.log10(scale * count + 1));
  };
  const union = logCounts(filled);
  const distance = (catalogue: CsepCatalogue): number =>
    sum(logCounts([catalogue]).map((value, bin) => (value - union[bin]) ** 2));
  return rank(distance(observed), filled.map(distance), "high");
}

/** `rejects` is the side on which an extreme statistic speaks against the forecast. */
function rank(statistic: number, simulated: number[], rejects: "low" | "high" | "either"): CsepTest {
  const shareAtLeast = simulated.filter((value) => value >= statistic - TIE).length / simulated.length;
  const shareAtMost = simulated.filter((value) => value <= statistic + TIE).length / simulated.length;
  const pValue = { low: shareAtMost, high: shareAtLeast, either: 2 * Math.min(shareAtLeast, shareAtMost) }[rejects];
  return { statistic, shareAtLeast, shareAtMost, isConsistent: pValue >= SIGNIFICANCE };
}
