export { CovariatesPage as default } from "../../../covariates/covariates-page";
