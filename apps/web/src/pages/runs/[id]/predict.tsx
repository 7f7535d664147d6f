export { PredictPage as default } from "../../../predictions/predict-page";
