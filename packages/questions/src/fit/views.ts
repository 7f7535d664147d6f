import type { Candidate } from "@aftershock/inference";
import type { TableView } from "@aftershock/report";

/** The models that `auto` tried, the chosen and the best first. */
export function candidatesTable(candidates: readonly Candidate[]): TableView {
  const score = ({ validationLogLikelihood }: Candidate): number => validationLogLikelihood ?? -Number.MAX_VALUE;
  return {
    kind: "table",
    id: "candidates",
    title: "What was tried",
    columns: [
      { key: "model", heading: "Model", type: "text" },
      { key: "options", heading: "Options", type: "text" },
      { key: "outcome", heading: "Outcome", type: "text" },
      { key: "validation_log_likelihood", heading: "Validation log-likelihood", type: "number", decimals: 3 },
      { key: "weight", heading: "Weight", type: "percent" },
    ],
    rows: candidates
      .filter(({ outcome }) => outcome !== "skipped")
      .sort((a, b) => b.weight - a.weight || score(b) - score(a))
      .map(({ model, options, outcome, validationLogLikelihood, weight }) => ({
        model,
        options: Object.entries(options)
          .map(([name, value]) => `${name}=${value}`)
          .join(", "),
        outcome,
        validation_log_likelihood: validationLogLikelihood,
        weight: weight > 0 ? weight : null,
      })),
  };
}
