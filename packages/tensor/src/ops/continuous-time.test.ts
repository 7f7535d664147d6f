import { beforeAll, describe, it } from "vitest";
import { loadBackend } from "../backend";
import { constant, expectFusedMatchesPlain, randomTensor } from "../testing/oracle";
import { continuousLstm, continuousLstmHidden, relax } from "./continuous-lstm";
import { addTanh, tanhAlong } from "./squash";
import { evolve, skipGelu, stateSpaceScan } from "./state-space";

beforeAll(loadBackend);

describe.each([
  [1, 1, 1],
  [3, 7, 5],
  [19, 5, 17],
])("%i rows of %i times, %i wide", (rows, times, width) => {
  const waits = () => constant(randomTensor([rows, times], 0, 2));
  const state = (parts: number) => randomTensor([rows, parts * width]);
  const series = (parts: number) => randomTensor([rows, times, parts * width]);
  const rates = (...shape: number[]) => randomTensor([...shape, 2 * width], -2, 0);

  it("relax matches its plain version", async () => {
    await expectFusedMatchesPlain(relax, [state(3), waits()]);
    await expectFusedMatchesPlain(continuousLstmHidden, [state(4), waits()]);
  });

  it("continuousLstm matches its plain version", () =>
    expectFusedMatchesPlain(continuousLstm, [
      series(7),
      waits(),
      randomTensor([width, 7 * width], -0.4, 0.4),
      state(4),
    ]));

  it.each([0, 1])("evolve matches its plain version with %i drives", (drives) =>
    expectFusedMatchesPlain(
      (states, rates, at, drive) => evolve({ states, rates }, at, drive),
      [state(2), rates(rows), waits(), series(2)].slice(0, 3 + drives),
    ),
  );

  it.each([0, 1])("stateSpaceScan matches its plain version with %i drives", (driven) =>
    expectFusedMatchesPlain(
      (states, first, impulses, rates, gaps, drives) =>
        Object.values(stateSpaceScan({ states, rates: first }, { impulses, rates, gaps, drives })),
      [state(2), rates(rows), series(2), rates(rows, times), waits(), series(2)].slice(0, 5 + driven),
    ),
  );

  it("addTanh and tanhAlong match their plain versions", async () => {
    await expectFusedMatchesPlain(addTanh, [series(1), series(1)]);
    await expectFusedMatchesPlain(tanhAlong, [waits(), state(1), randomTensor([width])]);
  });

  it("skipGelu matches its plain version", () =>
    expectFusedMatchesPlain(skipGelu, [series(1), series(1), randomTensor([width])]));
});
