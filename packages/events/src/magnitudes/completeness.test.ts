import { Random } from "@aftershock/base";
import { describe, expect, it } from "vitest";
import type { EventLog } from "../event-log";
import { parseBins } from "../shape/bins";
import { describeChangingCompleteness, findCompleteness } from "./completeness";
import { MagnitudeDistribution } from "./distribution";

/** Magnitudes with a b-value of 1 from `least` on, rounded to `step`, of which `isListed` keeps some. */
function catalogue(
  least: number,
  step: number,
  drawn: number,
  isListed: (magnitude: number, time: number, random: Random) => boolean = () => true,
): EventLog {
  const random = new Random(3);
  const events = Array.from({ length: drawn }, (_, event) => {
    const exact = least - step / 2 + random.exponential() / Math.LN10;
    return { time: event / drawn, magnitude: step ? Number((step * Math.round(exact / step)).toFixed(2)) : exact };
  }).filter(({ magnitude, time }) => isListed(magnitude, time, random));
  const sequence = {
    id: "",
    times: Float64Array.from(events, ({ time }) => time),
    marks: new Int32Array(events.length),
    magnitudes: Float64Array.from(events, ({ magnitude }) => magnitude),
  };
  return { sequences: [sequence], marks: ["event"], clock: { kind: "number" } };
}

const fades = (magnitude: number, _: number, random: Random): boolean => magnitude > 2 + 0.2 * random.normal();

describe("completeness", () => {
  it.each([0, 0.01, 0.1, 0.5])("recovers the b-value of magnitudes rounded to %s", (step) => {
    const found = findCompleteness(catalogue(2, step, 10_000));
    expect(found).toMatchObject({ magnitude: 2, step, events: 10_000 });
    expect(found?.bValueError).toBeCloseTo(0.01, 3);
    expect(Math.abs(Number(found?.bValue) - 1)).toBeLessThan(0.03);
  });

  it("is not misled by a few events below a cut, nor by a gradual loss", () => {
    const strays = findCompleteness(
      catalogue(0, 0.1, 12_000, (size, _, random) => size >= 1 || random.uniform() < 0.002),
    );
    expect(strays?.magnitude).toBe(1);
    const gradual = findCompleteness(catalogue(1, 0.1, 50_000, fades));
    expect(Math.abs(Number(gradual?.magnitude) - 2.35)).toBeLessThan(0.2);
    expect(Math.abs(Number(gradual?.bValue) - 1)).toBeLessThan(0.06);
  });

  it("warns where it changes over time, and only there", () => {
    const changing = catalogue(2, 0.1, 10_000, (magnitude, time) => time < 0.6 || magnitude >= 3);
    expect(describeChangingCompleteness(changing)).toMatch(/2 at first, and 3 from about 0\.(59|6)/);
    expect(findCompleteness(changing)?.magnitude).toBe(3);
    expect(describeChangingCompleteness(catalogue(1, 0.1, 20_000, fades))).toBeUndefined();
  });

  it("says nothing of too few values, or of values on another scale", () => {
    expect(findCompleteness(catalogue(2, 0.1, 5))).toBeUndefined();
    expect(findCompleteness(catalogue(200, 0.1, 500))).toBeUndefined();
  });
});

describe("the law of listed magnitudes", () => {
  const log = catalogue(1, 0.1, 50_000, fades);
  const [{ magnitudes = new Float64Array() }] = log.sequences;

  it("gives the observed shares below completeness and above it, and draws by them", () => {
    const law = new MagnitudeDistribution(MagnitudeDistribution.measure(log));
    const drawn = Array.from({ length: 20_000 }, (_, part) => law.atShare((part + 0.5) / 20_000));
    for (const least of [1.8, 2.1, 2.5, 3, 3.45]) {
      const observed = magnitudes.filter((magnitude) => magnitude >= least).length / magnitudes.length;
      expect(Math.abs(law.shareFrom(least) / observed - 1)).toBeLessThan(0.12);
      expect(drawn.filter((magnitude) => magnitude >= least).length / drawn.length).toBeCloseTo(
        law.shareFrom(least),
        3,
      );
    }
  });

  it("draws within the bin that a mark names", () => {
    const bins = parseBins("2,3,4");
    const marks = Int32Array.from(magnitudes, (magnitude) => bins.names.indexOf(bins.nameOf(magnitude)));
    const binned = { ...log, marks: bins.names, sequences: [{ ...log.sequences[0], marks }] };
    const law = new MagnitudeDistribution(MagnitudeDistribution.measure(binned));
    const random = new Random(1);
    for (let draw = 0; draw < 400; draw++) {
      const magnitude = law.draw(draw % 4, random);
      expect([bins.nameOf(magnitude), law.markOf(magnitude)]).toEqual([bins.names[draw % 4], draw % 4]);
    }
  });
});
