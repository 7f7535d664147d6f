import { type Answer, defineModel, type ModelDefinition } from "@aftershock/process";
import { drivenProcess } from "../driven-process";
import { storedValues } from "../fit-by-solver";
import { readEvidence } from "../rate-uncertainty";
import { fitDrivenHawkes } from "./fit-driven";
import { hawkesLayout, hawkesOptions, refuseHawkes } from "./options";
import { hawkesProcess } from "./process";

const ANSWERS: Answer[] = ["predict", "forecast", "explain", "parameters", "decluster"];

export const hawkes: ModelDefinition<typeof hawkesOptions> = defineModel({
  name: "hawkes",
  title: "Hawkes process",
  summary: "Each event raises the rate of later ones for a while. Its parameters say which marks trigger which.",
  options: hawkesOptions,
  objectives: ["mle", "wsm", "sm", "dsm"],
  answers: ANSWERS,
  answersOf: ({ facts }) => (facts?.multiplied === "all" ? ["predict", "forecast", "parameters"] : ANSWERS),
  neural: false,
  auto: [
    { rank: 10, cost: 20, leastEvents: 20 },
    { rank: 80, options: { kernel: "sum-of-exponentials" }, cost: 80, leastEvents: 100 },
    {
      rank: 120,
      options: { kernel: "sum-of-exponentials", baseline: "daily" },
      cost: 100,
      leastEvents: 300,
      leastDays: 5,
    },
    {
      rank: 130,
      options: { kernel: "sum-of-exponentials", baseline: "weekly" },
      cost: 100,
      leastEvents: 1000,
      leastDays: 35,
    },
  ],
  refuse: refuseHawkes,
  readsCovariates: true,
  fit: (context) => fitDrivenHawkes(context),
  refit: fitDrivenHawkes,
  restore: async (spec, state) =>
    drivenProcess(spec, state, (factor) => {
      const multiplied = state.facts?.multiplied === "all" ? "all" : "background";
      const layout = hawkesLayout(spec.options, spec, factor && { factor, multiplied });
      const evidence = readEvidence(state, layout.markCount * layout.cycle.knots);
      return hawkesProcess({ layout, point: storedValues(state, "parameters", layout.size) }, state.facts, evidence);
    }),
});
