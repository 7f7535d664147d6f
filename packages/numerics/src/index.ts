export type { Curvature } from "./curvature";
export { fourierTransform } from "./fourier";
export { logGammaSurvival } from "./incomplete-gamma";
export { laplacePosterior, type NormalPosterior } from "./laplace";
export {
  addOuterProduct,
  addScaled,
  choleskyFactor,
  choleskySolver,
  dot,
  multiply,
  spectralRadius,
  submatrix,
} from "./linear-algebra";
export {
  antiderivative,
  HIGHEST,
  invertIntegral,
  NEXT_HIGHEST,
  NODE_COUNT,
  NODES,
  nodeSum,
  roughness,
  TO_PARTIAL_INTEGRALS,
  WEIGHTS,
} from "./lobatto";
export { type Integrand, march, type Panel, type PanelSpan, placeInPanel, timeInPanel } from "./quadrature";
export { minimize, minimizeInSteps, type Objective, type SolverState, type SteppedSolverOptions } from "./quasi-newton";
export { findRoot } from "./roots";
export {
  erfc,
  LOG_SQRT_TWO_PI,
  logGamma,
  logNormalCdf,
  logSumExp,
  normalCdf,
  normalQuantile,
} from "./special-functions";
export {
  argMax,
  countAtMost,
  criticalKsStatistic,
  mean,
  quantileOfSorted,
  spearman,
  standardDeviation,
  sum,
  uniformityTest,
} from "./statistics";
export { symmetricEigen } from "./symmetric-eigen";
export { pairedTTest } from "./t-test";
export { drawBinomial, drawGamma, drawMultinomial } from "./variates";
