import { it } from "vitest";
import { expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";
import { logSoftmaxAt } from "./log-softmax-at";

it.each([1, 5, 16, 37])("picks from a softmax of %i classes as the plain version does", async (classes) => {
  const chosen = Int32Array.from(randomIndices([19], classes).values);
  await expectFusedMatchesPlain((logits) => logSoftmaxAt(logits, chosen), [randomTensor([19, classes], -50, 50)]);
});
