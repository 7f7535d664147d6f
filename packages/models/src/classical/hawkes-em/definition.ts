import { defineModel, type ModelDefinition } from "@aftershock/process";
import { fitHawkesEm, readKernels } from "./fit";
import { options } from "./options";
import { stepKernelProcess } from "./process";

const MOST_HEIGHTS = 250_000;

export const hawkesEm: ModelDefinition<typeof options> = defineModel({
  name: "hawkes-em",
  title: "Hawkes process with free kernels",
  summary: "A Hawkes process whose kernels may have any shape, such as a delay or two humps, and are shown as plots.",
  options,
  answers: ["predict", "forecast", "parameters"],
  refuse: ({ bins }, _objective, data) =>
    data && bins * data.marks.length ** 2 > MOST_HEIGHTS
      ? `${data.marks.length} marks and ${bins} bins would give hawkes-em over 250,000 heights. Merge rare marks, set fewer bins, or use hawkes.`
      : undefined,
  fit: fitHawkesEm,
  restore: (spec, state) => stepKernelProcess(readKernels(state, spec.marks.length, spec.options.bins)),
});
