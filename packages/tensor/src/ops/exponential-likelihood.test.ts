import { it } from "vitest";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";
import { exponentialIntensity, exponentialLikelihood } from "./exponential-likelihood";

it.each([
  { marks: 1, events: 21, steepest: 0.1 },
  { marks: 10, events: 18, steepest: 2 },
  { marks: 35, events: 0, steepest: 30 },
])("scores $events events of $marks marks as the plain version does", async ({ marks, events, steepest }) => {
  const chosen = Int32Array.from(randomIndices([events], marks).values);
  await expectFusedMatchesPlain(
    (levels, slopes, floors, waits) => exponentialLikelihood({ levels, slopes, floors }, waits, chosen),
    [
      randomTensor([21, marks], -3, 1),
      randomTensor([marks], -steepest, steepest),
      randomTensor([marks], 0.01, 1),
      constant(randomTensor([21], 0, 2)),
    ],
  );
});

it.each([1, 10, 35])("gives the intensities of %i marks as the plain version does", (marks) =>
  expectFusedMatchesPlain(
    (levels, slopes, floors, waits) => exponentialIntensity({ levels, slopes, floors }, waits),
    [[301, marks], [marks], [marks], [301, 7]].map((shape) => constant(randomTensor(shape))),
  ),
);
