import type { ReactNode } from "react";
import { formatCount, formatPercent, formatScore, NO_VALUE, plural } from "../../format/numbers";
import { formatSeconds } from "../../format/times";
import { toLabel } from "../../format/words";
import { graphql } from "../../graphql/graphql";
import { ShowQuery } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { describeOptions } from "../../options/option-values";
import { useRegistry } from "../../options/registry";
import { Badge, type Tone } from "../../ui/badge";
import { Card } from "../../ui/card";
import { Disclosure } from "../../ui/field";
import { Table } from "../../ui/table";
import type { Run } from "../run-query";

const CandidatesQuery = graphql(`
  query Candidates($id: ID!) {
    run(id: $id) { candidates { model options outcome note weight epochs seconds validationLogLikelihood validationSpaceLogLikelihood } }
  }
`);

const OUTCOME_TONES: Record<string, Tone | undefined> = { chosen: "good", failed: "bad" };

/** What an automatic choice tried. It is left out for any other run. */
export function Candidates({ run }: { run: Run }): ReactNode {
  const { data, source } = useData(CandidatesQuery, { id: run.id }, { immutable: true });
  const registry = useRegistry().data;
  const candidates = data?.run.candidates ?? [];
  if (candidates.length === 0) return null;
  const skipped = candidates.filter(({ outcome }) => outcome === "skipped");
  const rows = candidates
    .filter((candidate) => !skipped.includes(candidate))
    .toSorted(
      (a, b) =>
        Number(b.outcome === "chosen") - Number(a.outcome === "chosen") ||
        b.weight - a.weight ||
        (b.validationLogLikelihood ?? -Number.MAX_VALUE) - (a.validationLogLikelihood ?? -Number.MAX_VALUE),
    );
  const hasSpace = rows.some((row) => row.validationSpaceLogLikelihood !== null);
  return (
    <Card
      flush
      title="What it tried"
      description="Chosen by validation score alone. Where several share the weight, the model is their mixture."
      actions={<ShowQuery source={source} />}
    >
      <Table
        label="Candidates"
        rows={rows}
        columns={[
          {
            header: "Model",
            cell: ({ model, options, note }) => (
              <>
                <div>
                  <span className="font-medium">{model}</span>{" "}
                  <span className="text-muted">{describeOptions(registry, model, options)}</span>
                </div>
                <div className="text-muted text-xs max-md:hidden">{note}</div>
              </>
            ),
          },
          { header: "Outcome", cell: ({ outcome }) => <Badge tone={OUTCOME_TONES[outcome]}>{toLabel(outcome)}</Badge> },
          {
            header: "Validation LL",
            hint: "Of times and marks, in nats per event",
            numeric: true,
            cell: (row) => formatScore(row.validationLogLikelihood),
          },
          ...(hasSpace
            ? [
                {
                  header: "Space LL",
                  numeric: true,
                  secondary: true,
                  cell: (row: (typeof rows)[number]) => formatScore(row.validationSpaceLogLikelihood),
                },
              ]
            : []),
          {
            header: "Weight",
            numeric: true,
            cell: ({ weight, outcome }) =>
              weight > 0 ? formatPercent(weight) : outcome === "chosen" ? "Positions" : NO_VALUE,
          },
          { header: "Epochs", numeric: true, secondary: true, cell: ({ epochs }) => formatCount(epochs) },
          {
            header: "Time",
            numeric: true,
            secondary: true,
            cell: ({ seconds }) => formatSeconds(seconds),
          },
        ]}
      />
      {skipped.length > 0 && (
        <div className="border-t px-4 py-2.5">
          <Disclosure title={`${plural(skipped.length, "other was", "others were")} skipped`}>
            <ul className="flex flex-col gap-1">
              {[
                ...new Set(
                  skipped.map(
                    ({ model, options, note }) => `${model} ${describeOptions(registry, model, options)} (${note})`,
                  ),
                ),
              ].map((line) => (
                <li key={line}>{line}</li>
              ))}
            </ul>
          </Disclosure>
        </div>
      )}
    </Card>
  );
}
