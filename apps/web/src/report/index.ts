export { summarizeAnalysis } from "./findings";
export { renderReport } from "./report-file";
