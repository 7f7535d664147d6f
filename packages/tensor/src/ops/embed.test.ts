import { it } from "vitest";
import { constant, expectFusedMatchesPlain, randomIndices, randomTensor } from "../testing/oracle";
import { embed } from "./embed";

it.each([
  { shape: [1], classes: 1, count: 1, width: 1, outputs: 1 },
  { shape: [31, 43], classes: 11, count: 2, width: 19, outputs: 57 },
  { shape: [3, 2], classes: 40, count: 3, width: 33, outputs: 5 },
])("embeds $shape of $classes classes as the plain version does", ({ shape, classes, count, width, outputs }) =>
  expectFusedMatchesPlain(
    (chosen, values, table, weight, bias, projection, projectionBias) => [
      embed(chosen, values, table, { weight, bias }),
      embed(chosen, values, table, { weight, bias }, { weight: projection, bias: projectionBias }),
    ],
    [
      randomIndices(shape, classes),
      constant(randomTensor([...shape, count])),
      ...[[classes, width], [count, width], [width], [width, outputs], [outputs]].map((size) => randomTensor(size)),
    ],
  ),
);
