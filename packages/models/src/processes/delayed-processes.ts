import type { Random } from "@aftershock/base";
import { findRoot } from "@aftershock/numerics";
import type { ProcessDefinition } from "@aftershock/process";
import { z } from "zod";
import { normalCumulativeHazard, normalHazard } from "../classical/renewal/normal-hazard";
import { type ProcessState, stateProcess } from "../classical/state-process";
import { defineProcess, positive } from "./process-definition";

/** The two memory tasks of the Hyper Hawkes paper (appendix C), in which an event is answered after a set delay. */
const delayFields = {
  delay: positive.default(10).describe("The mean delay of the response."),
  deviation: positive.default(0.1).describe("The standard deviation of that delay."),
};

/** A normal delay of which `age` has passed. */
class Delay {
  constructor(
    private readonly mean: number,
    private readonly deviation: number,
    private readonly age = 0,
  ) {}

  hazard(wait: number): number {
    return normalHazard(this.standardise(wait)) / this.deviation;
  }

  compensator(wait: number): number {
    return normalCumulativeHazard(this.standardise(wait)) - normalCumulativeHazard(this.standardise(0));
  }

  sampleWait(random: Random): number {
    const target = random.exponential();
    const far = Math.max(this.mean - this.age, 0) + 10 * this.deviation;
    return far * findRoot((share) => this.compensator(share * far) - target, 0, 1);
  }

  after(wait: number): Delay {
    return new Delay(this.mean, this.deviation, this.age + wait);
  }

  private standardise(wait: number): number {
    return (this.age + wait - this.mean) / this.deviation;
  }
}

export const trigger: ProcessDefinition = defineProcess({
  name: "trigger",
  summary: "Poisson events, but a trigger silences them until the mark before it is repeated, a set delay later.",
  horizon: 100,
  parameters: z.strictObject({
    rate: positive.default(1 / 3).describe("Events per unit of time while no trigger is pending."),
    triggerShare: z.number().min(0.001).max(0.999).default(0.2).describe("The share of those that are triggers."),
    ...delayFields,
  }),
  create: (parameters) => {
    const { rate, triggerShare, delay, deviation } = parameters;
    const marks = ["blue", "orange", "trigger"];
    const rates = [(1 - triggerShare) / 2, (1 - triggerShare) / 2, triggerShare].map((share) => share * rate);
    const pending = new Delay(delay, deviation);
    /** `repeated` is the chance of each mark being the one that a trigger repeats. */
    const free = (repeated: number[]): ProcessState => ({
      intensity: (_wait, out, offset) => out.set(rates, offset),
      compensator: (wait) => rate * wait,
      sampleWait: (random) => random.exponential() / rate,
      after: (_wait, mark) => (mark === 2 ? triggered(repeated) : afterMark[mark]),
    });
    const triggered = (repeated: number[]): ProcessState => ({
      intensity: (wait, out, offset) => {
        const hazard = pending.hazard(wait);
        for (const [mark, chance] of repeated.entries()) out[offset + mark] = chance * hazard;
      },
      compensator: (wait) => pending.compensator(wait),
      sampleWait: (random) => pending.sampleWait(random),
      after: (_wait, mark) => afterMark[mark] ?? triggered(repeated),
    });
    const afterMark = [free([1, 0, 0]), free([0, 1, 0])];
    const process = stateProcess({ markCount: marks.length, begin: () => free([0.5, 0.5, 0]), parameters });
    return { process, marks, meanGap: (1 / rate + triggerShare * delay) / (1 + triggerShare) };
  },
});

export const callAndResponse: ProcessDefinition = defineProcess({
  name: "call-and-response",
  summary: "Calls and responses alternate, each response a set delay after its call, amid unrelated background events.",
  horizon: 100,
  parameters: z.strictObject({
    backgroundRate: positive.default(1 / 2).describe("Background events per unit of time."),
    callRate: positive.default(1 / 15).describe("Calls per unit of time while no response is pending."),
    ...delayFields,
  }),
  create: (parameters) => {
    const { backgroundRate, callRate, delay, deviation } = parameters;
    const marks = ["call", "response", "background"];
    const idle: ProcessState = {
      intensity: (_wait, out, offset) => out.set([callRate, 0, backgroundRate], offset),
      compensator: (wait) => (callRate + backgroundRate) * wait,
      sampleWait: (random) => random.exponential() / (callRate + backgroundRate),
      after: (_wait, mark) => (mark === 0 ? called(new Delay(delay, deviation)) : idle),
    };
    const called = (pending: Delay): ProcessState => ({
      intensity: (wait, out, offset) => out.set([0, pending.hazard(wait), backgroundRate], offset),
      compensator: (wait) => pending.compensator(wait) + backgroundRate * wait,
      sampleWait: (random) => Math.min(pending.sampleWait(random), random.exponential() / backgroundRate),
      after: (wait, mark) => (mark === 2 ? called(pending.after(wait)) : idle.after(wait, mark)),
    });
    const process = stateProcess({ markCount: marks.length, begin: () => idle, parameters });
    return { process, marks, meanGap: 1 / (backgroundRate + 2 / (1 / callRate + delay)) };
  },
});
