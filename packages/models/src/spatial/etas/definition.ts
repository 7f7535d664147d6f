import { defineModel, type ModelDefinition, type ModelSpec, type ModelState } from "@aftershock/process";
import { storedValues } from "../../classical/fit-by-solver";
import { clusterProcess } from "../cluster-process";
import { Frame } from "../frame";
import { MagnitudeLaw } from "../magnitudes";
import { refusePlaces, spaceOf } from "../needs";
import { SmoothedMap } from "../smoothed-map";
import { fitEtas } from "./fit";
import { type EtasOptions, options } from "./options";
import { EtasState, type EtasValues } from "./process";
import { PARAMETER_COUNT } from "./triggering";

export const etas: ModelDefinition<typeof options> = defineModel({
  name: "etas",
  title: "Epidemic-type aftershock sequence",
  summary:
    "Seismology's standard: a smoothed background, and offspring that fall off by power laws in time and distance, " +
    "more of them and further after greater magnitudes.",
  options,
  objectives: ["mle"],
  needs: { positions: true },
  answers: ["predict", "forecast", "parameters", "space"],
  neural: false,
  auto: [{ rank: 90, cost: 500, leastEvents: 100 }],
  refuse: refusePlaces("etas"),
  fit: fitEtas,
  async restore(spec, state) {
    const values = valuesOf(spec, state);
    return clusterProcess({
      markCount: spec.marks.length,
      frame: values.frame,
      empty: new EtasState(values),
      parameters: describe(values),
      closedForms: () => ({ sampleMagnitudes: values.magnitudes.sampler() }),
    });
  },
});

function valuesOf(spec: ModelSpec<EtasOptions>, state: ModelState): EtasValues {
  const space = spaceOf(spec);
  const { meanGap } = spec.scaling;
  const mapSize = state.arrays.background?.values.length ?? 0;
  const [logRate, logK, alpha, logC, p, logD, gamma, logTail] = storedValues(state, "triggering", PARAMETER_COUNT);
  return {
    frame: new Frame(space, storedValues(state, "frame", Frame.size(space))),
    magnitudes: MagnitudeLaw.restore(state),
    background: new SmoothedMap(storedValues(state, "background", mapSize), space.dimensions),
    shares: storedValues(state, "shares", spec.marks.length),
    meanGap,
    window: spec.options.window,
    rate: Math.exp(logRate) / meanGap,
    productivity: Math.exp(logK),
    alpha,
    c: Math.exp(logC) * meanGap,
    p,
    width: Math.exp(logD),
    gamma,
    tail: Math.exp(logTail),
  };
}

/** In Ogata's terms and the data's units: the rate K·e^(α(m − m₀))/(t + c)^p, spread as (1 + r²/(d·e^(γ(m − m₀)))²)^−q. */
function describe({
  rate,
  productivity,
  alpha,
  c,
  p,
  width,
  gamma,
  tail,
  frame,
  magnitudes,
}: EtasValues): Record<string, unknown> {
  const { excess, least, isKnown } = magnitudes;
  return {
    backgroundRate: rate,
    K: productivity * c ** (p - 1) * Math.exp(-alpha),
    c,
    p,
    d: Array.from(frame.scales, (scale) => scale * width * Math.exp(-gamma)),
    q: tail + frame.dimensions / 2,
    ...(isKnown && {
      alpha: alpha / excess,
      gamma: gamma / excess,
      referenceMagnitude: least,
      ...magnitudes.describe(),
    }),
  };
}
