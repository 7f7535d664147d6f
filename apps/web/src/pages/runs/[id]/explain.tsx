export { ExplainPage as default } from "../../../explanations/explain-page";
