import "./attributes";
import "./covariate-table";
import "./delete-covariate-table";
import "./set-dataset-covariates";
