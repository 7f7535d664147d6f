import { it } from "vitest";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";
import { softplusLikelihood } from "./softplus-likelihood";

it.each([
  { marks: 1, events: 21 },
  { marks: 10, events: 18 },
  { marks: 35, events: 0 },
])("scores $events events of $marks marks as the plain version does", async ({ marks, events }) => {
  const chosen = Int32Array.from(randomIndices([events], marks).values);
  await expectFusedMatchesPlain(
    (logits, weights) => softplusLikelihood(logits, weights, chosen),
    [randomTensor([21, 3, marks], -30, 5), constant(randomTensor([21, 3], 0, 1))],
  );
});
