export { Adam, type AdamOptions, type AdamState } from "./adam";
export { BACKEND_NAMES, type BackendDescription, type BackendName, describeBackend, loadBackend } from "./backend";
export { withPlainOps } from "./fused-op";
export { buildNative } from "./native/build";
export { supportedInstructionSets } from "./native/instruction-set";
export { type Activation, activate } from "./ops/activation";
export { type AttentionOptions, attention, causalSpans } from "./ops/attention";
export { continuousLstm, continuousLstmHidden, relax } from "./ops/continuous-lstm";
export { dense } from "./ops/dense";
export { type Affine, embed } from "./ops/embed";
export { exponentialIntensity, exponentialLikelihood } from "./ops/exponential-likelihood";
export { type HyperHawkesDynamics, hyperHawkesEvolve, hyperHawkesScan } from "./ops/hyper-hawkes";
export { layerNorm } from "./ops/layer-norm";
export { logSoftmaxAt, pickColumns } from "./ops/log-softmax-at";
export { integrateNextEvents } from "./ops/next-event";
export { normalMixture } from "./ops/normal-mixture";
export { gru, lstm, rnn } from "./ops/recurrent";
export { rotate, splitRotated } from "./ops/rotate";
export {
  continuousLstmLikelihood,
  drift,
  driftLikelihood,
  relaxLikelihood,
  type ScoredPoints,
  softplusLikelihood,
  stratify,
} from "./ops/softplus-likelihood";
export { addTanh, tanhAlong } from "./ops/squash";
export { evolve, type LinearSystem, skipGelu, stateSpaceScan } from "./ops/state-space";
export { gradients } from "./tape";
export { type Scalar, type Shape, type Tensor, tf, type Variable } from "./tensorflow";
