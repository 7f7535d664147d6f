import { type ListView, type TableView, unitName } from "@aftershock/report";
import { effectsOf } from "../covariates/views";
import { timeUnitOf } from "../standard-fields";
import { parameterRows } from "./parameter-rows";
import type { FitAnswer } from "./schema";

type Candidate = NonNullable<FitAnswer["candidates"]>[number];

/** How many events of the mark `triggered` one event of the mark `trigger` causes directly. */
export type Branching = { trigger: string; triggered: string; branching: number; standardError?: number | null };

const MOST_PARAMETERS = 60;
const MOST_PAIRS = 16;
/** Beyond this, a row for each pair of marks would be larger than the rest of the result. */
const MOST_PAIRED_MARKS = 300;

/** The models that `auto` tried, the chosen and the best first. */
export function candidatesTable({ candidates = [] }: FitAnswer): TableView {
  const score = ({ validationLogLikelihood }: Candidate): number => validationLogLikelihood ?? -Number.MAX_VALUE;
  const isChosen = ({ outcome }: Candidate): number => Number(outcome === "chosen");
  const hasSpace = candidates.some(({ validationSpaceLogLikelihood }) => validationSpaceLogLikelihood !== undefined);
  return {
    kind: "table",
    id: "candidates",
    title: "What was tried",
    description:
      "Chosen by validation log-likelihood alone. Where several share the weight, the model is their mixture.",
    columns: [
      { key: "model", heading: "Model", type: "text" },
      { key: "options", heading: "Options", type: "text" },
      { key: "seed", type: "count" },
      { key: "validation_log_likelihood", heading: "Validation", type: "number", decimals: 3 },
      { key: "space_log_likelihood", heading: hasSpace ? "Of positions" : undefined, type: "number", decimals: 3 },
      { key: "weight", heading: "Weight", type: "percent" },
      { key: "epochs", heading: "Epochs", type: "count" },
      { key: "seconds", heading: "Time", type: "duration", unit: "second" },
      { key: "outcome", heading: "Outcome", type: "text" },
    ],
    rows: candidates
      .filter(({ outcome }) => outcome !== "skipped")
      .sort((a, b) => isChosen(b) - isChosen(a) || b.weight - a.weight || score(b) - score(a))
      .map((candidate) => ({
        model: candidate.model,
        options: optionsText(candidate),
        seed: candidate.seed,
        validation_log_likelihood: candidate.validationLogLikelihood,
        space_log_likelihood: candidate.validationSpaceLogLikelihood,
        weight: candidate.weight > 0 ? candidate.weight : null,
        epochs: candidate.epochs,
        seconds: candidate.seconds,
        outcome: candidate.note ? `${candidate.outcome}: ${candidate.note}` : candidate.outcome,
      })),
  };
}

/** The models that `auto` did not try, by the reason. */
export function skippedList({ candidates = [] }: FitAnswer): ListView {
  const skipped = candidates.filter(({ outcome }) => outcome === "skipped");
  const items = [...new Set(skipped.map(({ note }) => note))].map((reason) => {
    const names = skipped
      .filter(({ note }) => note === reason)
      .map((candidate) => `${candidate.model} ${optionsText(candidate)}`.trim());
    return [...new Set(names)].join("; ") + (reason ? ` (${reason})` : "");
  });
  return { kind: "list", title: "What was skipped", items };
}

function optionsText({ options }: Candidate): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}=${value}`)
    .join(", ");
}

/** What a classical model has learned. It has no rows for a model whose weights cannot be read. */
export function parametersTable({ parameters, marks, clock, metrics }: FitAnswer): TableView {
  // The effects of covariates have a table of their own.
  const rows = parameterRows(effectsOf(parameters).length > 0 ? { ...parameters, effects: null } : parameters, marks);
  const isNested = ({ path }: { path: string }): number => Number(path.includes("."));
  const unit = unitName(clock ? timeUnitOf(clock) : (metrics.test ?? metrics.validation)?.timeUnit);
  const hasErrors = rows.some(({ error }) => error !== undefined);
  return {
    kind: "table",
    id: "parameters",
    title: "Parameters",
    description: `Rates are per ${unit}, and durations in ${unit}s.`,
    limit: MOST_PARAMETERS,
    columns: [
      { key: "path", type: "text" },
      { key: "label", heading: "Parameter", type: "text" },
      { key: "value", heading: "Estimate", type: "number", digits: 4 },
      { key: "error", heading: hasErrors ? "Standard error" : undefined, type: "number", digits: 2 },
    ],
    // Those of the whole model come before those of each mark, which the limit may cut.
    rows: rows.toSorted((a, b) => isNested(a) - isNested(b)).map((row) => ({ ...row })),
  };
}

/** The entries of a model's branching matrix, if it has one. */
export function branchingOf({ parameters = {}, marks }: FitAnswer): Branching[] {
  const { branching, standardErrors } = parameters as {
    branching?: number[][];
    standardErrors?: { branching?: (number | null)[][] } | null;
  };
  if (!Array.isArray(branching?.[0])) return [];
  return marks.flatMap((triggered, row) =>
    marks.map((trigger, column) => ({
      trigger,
      triggered,
      branching: branching[row][column],
      standardError: standardErrors?.branching?.[row][column],
    })),
  );
}

export function branchingTable(fit: FitAnswer): TableView {
  return {
    kind: "table",
    id: "branching",
    title: "Excitation",
    description: "How many events one event triggers directly, on average.",
    limit: MOST_PAIRS,
    keepGreatest: "branching",
    columns: [
      { key: "trigger", heading: "One event of", type: "text" },
      { key: "triggered", heading: "Triggers", type: "text" },
      { key: "branching", heading: "Events", type: "number" },
      { key: "standardError", heading: "Standard error", type: "number", digits: 2 },
    ],
    rows: fit.marks.length > MOST_PAIRED_MARKS ? [] : branchingOf(fit),
  };
}
