import { Random } from "@aftershock/base";
import { dot, mean } from "@aftershock/numerics";
import { expect, it } from "vitest";
import { drawFromKernel } from "../power-law-kernel";
import { Decays } from "./decays";
import { OmoriLaw } from "./omori";
import { Region } from "./region";

const SHAPES = [
  { c: 1e-5, p: 1, tau: 1e6 },
  { c: 0.01, p: 0.2, tau: 10 },
  { c: 2, p: 3, tau: 0.1 },
  { c: 0.5, p: 1.4, tau: 300 },
];

it.each(SHAPES)("sums exponentials to the Omori law, and to its tabulated integral, within 1e-6: %o", (shape) => {
  const decays = new Decays(shape);
  const omori = new OmoriLaw(shape);
  const areas = decays.heights.map((height, term) => height * decays.lifetimes[term]);
  for (let age = 1e-9; age < 3 * shape.tau; age *= 3.7) {
    const exact = ((1 + age / shape.c) ** -shape.p * Math.exp(-age / shape.tau)) / shape.c;
    decays.pass(age);
    expect(Math.abs(dot(decays.heights, decays.left) / exact - 1)).toBeLessThan(1e-6);
    expect(Math.abs(dot(areas, decays.gone) / omori.integral(age) - 1)).toBeLessThan(1e-6);
  }
});

const SQUARE = new Region(Float64Array.of(-1, -1, 1, -1, 1, 1, -1, 1));

it.each([
  [[0, 0], 0.3],
  [[0.999, 0.2], 0.01],
  [[1, 1], 0.2],
  [[1.3, -0.5], 0.5],
])("records of a kernel at %j as much as drawing from it does", (centre, width) => {
  const random = new Random(3);
  const tail = 2;
  const points = Array.from({ length: 40_000 }, () =>
    drawFromKernel(tail, 2, random).map((offset, axis) => centre[axis] + width * offset),
  );
  const chances = points.map((point) => SQUARE.chanceOfRecord(point));
  const recorded = SQUARE.recordedShare(centre, width, tail);
  expect(recorded.share).toBeCloseTo(mean(chances), 2);
  const drawnMean = mean(points.map(([x], draw) => x * chances[draw])) / mean(chances);
  expect(Math.abs(recorded.mean[0] - drawnMean)).toBeLessThan(0.03 * width);

  const logShare = (widening: number, steepening: number): number =>
    Math.log(SQUARE.recordedShare(centre, width * Math.exp(widening), tail * Math.exp(steepening)).share);
  expect(recorded.widthSlope).toBeCloseTo((logShare(0.01, 0) - logShare(-0.01, 0)) / 0.02, 2);
  expect(recorded.tailSlope).toBeCloseTo((logShare(0, 0.01) - logShare(0, -0.01)) / 0.02, 2);
});

it("draws the outline close around a tilted rectangle of events", () => {
  const random = new Random(5);
  const points = Array.from({ length: 4000 }, () => {
    const along = 4 * random.uniform();
    const across = random.uniform();
    return [0.96 * along - 0.28 * across, 0.28 * along + 0.96 * across];
  });
  const region = new Region(Region.measure([0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))));
  expect(points.every((point) => region.contains(point))).toBe(true);
  expect(region.area).toBeCloseTo(4.05, 1);
  expect(mean(points.map(() => region.drawUniformly(random)[0]))).toBeCloseTo(region.centre[0], 1);
});
