import { defineModel, type ModelDefinition } from "@aftershock/process";
import { storedValues } from "../fit-by-solver";
import { fitHawkes } from "./fit";
import { hawkesLayout, hawkesOptions, refuseHawkes } from "./options";
import { hawkesProcess } from "./process";

export const hawkes: ModelDefinition<typeof hawkesOptions> = defineModel({
  name: "hawkes",
  title: "Hawkes process",
  summary: "Each event raises the rate of later ones for a while. Its parameters say which marks trigger which.",
  options: hawkesOptions,
  objectives: ["mle", "wsm", "sm", "dsm"],
  answers: ["predict", "forecast", "explain", "parameters"],
  neural: false,
  refuse: refuseHawkes,
  fit: fitHawkes,
  restore: async (spec, state) => {
    const layout = hawkesLayout(spec.options, spec);
    return hawkesProcess({ layout, point: storedValues(state, "parameters", layout.size) }, state.facts);
  },
});
