// What a network from outside is built with. It loads TensorFlow.js, so it is imported only when one is fitted or restored.
export { tf } from "@aftershock/tensor";
export { recurrentEncoder } from "./encoders/recurrent";
export { transformerEncoder } from "./encoders/transformer";
export { intensityLaw } from "./heads/intensity-law";
export { logNormalMixtureHead } from "./heads/log-normal-mixture";
export { pickRows } from "./heads/query-slices";
export { restingLogits, softplusIntensityHead } from "./heads/softplus-intensity";
export { linear } from "./layers";
export { constant, normal, uniform, zeros } from "./training/parameters";
