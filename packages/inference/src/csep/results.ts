/** Where an observed statistic lies among those of the simulated catalogues. */
export interface CsepTest {
  statistic: number;
  /** The share of the catalogues whose statistic is at least the observed one (pyCSEP's δ₁), and at most it (δ₂). */
  shareAtLeast: number;
  shareAtMost: number;
  /** False if the forecast is rejected at the 5% level. */
  isConsistent: boolean;
}

/** The catalogue-based tests of Savran et al., of the events on the grid that reach the least magnitude. */
export interface CsepTests {
  /** The statistic is the count. */
  number: CsepTest;
  /** The statistic is a distance between histograms of magnitudes. Null with no observed or no simulated event. */
  magnitude: CsepTest | null;
  /** The statistic is the mean log share of the events' cells. Null likewise. */
  spatial: CsepTest | null;
  /** Observed events in cells that no catalogue reached. The spatial test leaves them out, as pyCSEP does. */
  unreached: number;
}

export interface CsepSummary {
  /** Where the first bin of magnitudes begins. */
  leastMagnitude: number;
  /** The mean number of events in a catalogue. */
  expectedCount: number;
  /** Null unless the data cover the whole horizon. */
  tests: CsepTests | null;
}

/** The events of one catalogue, as columns. Longitudes are those of the grid. */
export interface CsepCatalogue {
  times: number[];
  /** [dimensions][events] */
  positions: number[][];
  magnitudes: number[];
  cells: number[];
}
