export { Adam, type AdamOptions, type AdamState } from "./adam";
export { BACKEND_NAMES, type BackendDescription, type BackendName, describeBackend, loadBackend } from "./backend";
export { withPlainOps } from "./fused-op";
export { buildNative } from "./native/build";
export { type Activation, activate } from "./ops/activation";
export { dense } from "./ops/dense";
export { layerNorm } from "./ops/layer-norm";
export { gru, lstm, rnn } from "./ops/recurrent";
export { type Scalar, type Shape, type Tensor, tf, type Variable } from "./tensorflow";
