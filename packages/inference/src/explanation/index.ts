export { type CatalogueRequest, declusteredCatalogue } from "./catalogue";
export { datedExplanation, explain, mostInfluential } from "./explain";
export { EXPLANATION_LIMITS, Explainer } from "./explainer";
export { influenceByMark } from "./influence-by-mark";
export type * from "./results";
