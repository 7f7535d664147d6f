export { inverseSoftplus, type Layer, linear } from "../layers";
export { constant, type Initialiser, normal, Parameters, uniform, zeros } from "./parameters";
export { type TrainingContext, type TrainingTask, train } from "./trainer";
