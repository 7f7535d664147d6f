import { type Answer, defineModel, type ModelDefinition } from "@aftershock/process";
import { refusePlaces } from "../needs";
import { describeEtas } from "./describe";
import { fitEtas } from "./fit";
import { etasFutures } from "./futures/futures";
import { options } from "./options";
import { etasProcess } from "./process";
import { isWindowed, windowedProcess } from "./released/process";
import { valuesOf } from "./values";

const WINDOWED_ANSWERS: Answer[] = ["predict", "forecast", "parameters", "space"];
const ANSWERS: Answer[] = [...WINDOWED_ANSWERS, "explain", "decluster"];

export const etas: ModelDefinition<typeof options> = defineModel({
  name: "etas",
  title: "Epidemic-type aftershock sequence",
  summary:
    "Seismology's standard: a smoothed background, and offspring that fall off by power laws in time and distance, " +
    "more of them and further after greater magnitudes.",
  options,
  objectives: ["mle"],
  needs: { positions: true },
  answers: ANSWERS,
  answersOf: (state) => (isWindowed(state) ? WINDOWED_ANSWERS : ANSWERS),
  neural: false,
  followsAftershocks: true,
  auto: [{ rank: 90, cost: 500, leastEvents: 100 }],
  refuse: refusePlaces("etas"),
  fit: fitEtas,
  async restore(spec, state) {
    if (isWindowed(state)) return windowedProcess(spec, state);
    const values = await valuesOf(spec, state);
    return {
      ...etasProcess(values),
      futures: etasFutures(values, spec.clock),
      parameters: describeEtas(values, state),
    };
  },
});
