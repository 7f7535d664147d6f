export { EvaluatePage as default } from "../../../runs/evaluation/evaluate-page";
