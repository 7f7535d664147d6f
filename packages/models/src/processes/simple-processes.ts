import { sum } from "@aftershock/numerics";
import type { ProcessDefinition } from "@aftershock/process";
import { z } from "zod";
import { waveBasis } from "../classical/poisson/basis";
import { steadyProcess, varyingProcess } from "../classical/poisson/process";
import { renewalProcess } from "../classical/renewal/process";
import { selfCorrectingProcess } from "../classical/self-correcting/process";
import {
  defineProcess,
  evenShares,
  markCount,
  nonNegative,
  numberedMarks,
  perMark,
  positive,
} from "./process-definition";

export const steadyPoisson: ProcessDefinition = defineProcess({
  name: "poisson",
  summary: "Independent events at a steady rate.",
  horizon: 100,
  parameters: z.strictObject({
    rates: perMark(positive, 1, "Events per unit of time: a list with one rate for each mark, or a total to share."),
    marks: markCount(1),
  }),
  create: ({ rates, marks }) => {
    const each = Array.isArray(rates) ? rates : evenShares(rates, marks);
    return {
      process: steadyProcess(Float64Array.from(each)),
      marks: numberedMarks(each.length),
      meanGap: 1 / sum(each),
    };
  },
});

export const sinePoisson: ProcessDefinition = defineProcess({
  name: "sine-poisson",
  summary: "Independent events at the rate exp(θ·sin t).",
  horizon: 2,
  parameters: z.strictObject({
    theta: z.number().min(-20).max(20).default(2).describe("How far the log of the rate swings."),
    rate: positive.default(1).describe("The rate where the sine is 0."),
    period: positive.default(2 * Math.PI).describe("The period of the sine."),
  }),
  create: ({ theta, rate, period }) => ({
    process: varyingProcess(waveBasis(1, period), Float64Array.of(rate), [Float64Array.of(theta)]),
    marks: numberedMarks(1),
    meanGap: 1 / (rate * Math.cosh(theta)),
  }),
});

export const selfCorrectingStress: ProcessDefinition = defineProcess({
  name: "self-correcting",
  summary: "The rate exp(growth × time − drop × events so far).",
  horizon: 100,
  parameters: z.strictObject({
    growth: positive.default(1).describe("How fast the log of the rate rises."),
    drop: nonNegative.max(30).default(1).describe("How far the log of the rate falls at each event."),
    marks: markCount(1),
  }),
  create: ({ growth, drop, marks }) => ({
    process: selfCorrectingProcess({ rates: evenShares(1, marks), growth, drop }),
    marks: numberedMarks(marks),
    meanGap: (drop || 1) / growth,
  }),
});

export const renewal: ProcessDefinition = defineProcess({
  name: "renewal",
  summary: "Independent log-normal gaps.",
  horizon: 100,
  parameters: z.strictObject({
    median: positive.default(1).describe("The median gap."),
    deviation: z.number().min(0.01).max(5).default(1).describe("The standard deviation of the log of a gap."),
    marks: markCount(1),
  }),
  create: ({ median, deviation, marks }) => ({
    process: renewalProcess({ median, deviation }, new Float64Array(marks).fill(1 / marks)),
    marks: numberedMarks(marks),
    meanGap: median * Math.exp(deviation ** 2 / 2),
  }),
});
