// What the questions that run CSEP's tests have in common.
import { z } from "zod";
import { field, record } from "../fields";

export const leastMagnitudeInput = field(
  z.number().optional(),
  "CSEP's catalogues and tests count the events from this magnitude on. By default, from completeness.",
  { flag: "--least-magnitude <magnitude>" },
);

const test = record("CsepTest", "Where an observed statistic lies among those of the simulated catalogues.", {
  statistic: field(z.number(), "Of what really came."),
  shareAtLeast: field(
    z.number(),
    "The share of the catalogues whose statistic is at least that: pyCSEP's first quantile.",
  ),
  shareAtMost: field(z.number(), "The share whose statistic is at most that: its second."),
  isConsistent: field(z.boolean(), "False if the forecast is rejected at the 5% level."),
});

const tests = record("CsepTests", "CSEP's catalogue-based tests of the events on the grid.", {
  number: field(test, "Of their count."),
  magnitude: field(test.nullable(), "Of their magnitudes. Null with no observed or no simulated event."),
  spatial: field(test.nullable(), "Of their cells. Null likewise."),
  unreached: field(z.int(), "Observed events in cells that no catalogue reached, which the spatial test leaves out."),
});

export const csepSummary = record("CsepSummary", "A forecast as CSEP's simulated catalogues.", {
  leastMagnitude: field(z.number(), "Where the first bin of magnitudes begins. Bins are 0.1 wide."),
  expectedCount: field(z.number(), "The mean number of events in a catalogue."),
  tests: field(tests.nullable(), "Null unless the data cover the whole horizon."),
});

export type CsepSummaryResult = z.output<typeof csepSummary>;
