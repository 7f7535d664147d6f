export { addCovariates, type CovariateFrame, readCovariates } from "./read-covariates";
export * from "./tables";
export { yesOrNo } from "./value-columns";
