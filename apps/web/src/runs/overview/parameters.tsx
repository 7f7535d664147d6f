import type { ReactNode } from "react";
import { formatNumber, NO_VALUE } from "../../format/numbers";
import { unitName } from "../../format/times";
import { graphql } from "../../graphql/graphql";
import { ShowQuery } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { Card } from "../../ui/card";
import { Table } from "../../ui/table";
import type { Run } from "../run-query";
import { type Excitation, ExcitationMatrix } from "./excitation-matrix";
import { parameterRows } from "./parameter-rows";

const ParametersQuery = graphql(`query Parameters($id: ID!) { run(id: $id) { parameters } }`);

const MOST_ROWS = 60;

/** What a classical model has learned. It is left out for models whose weights cannot be read. */
export function Parameters({ run }: { run: Run }): ReactNode {
  const { data, source } = useData(ParametersQuery, { id: run.id }, { immutable: true });
  const parameters = data?.run.parameters as Partial<Excitation> | null | undefined;
  if (!parameters) return null;
  const { branching, standardErrors } = parameters;
  const marks = run.marks ?? [];
  const all = parameterRows(parameters, marks);
  const rows = all.length > MOST_ROWS ? all.filter(({ path }) => !path.includes(".")) : all;
  const unit = unitName(run.datasetVersion?.clock.unit);
  const more = rows.length < all.length ? " Those of each mark are in the results that you can download." : "";
  const errors = [
    {
      header: "Standard error",
      numeric: true,
      cell: ({ error }: (typeof rows)[number]) => (error === undefined ? NO_VALUE : formatNumber(error, 2)),
    },
  ];
  return (
    <>
      {Array.isArray(branching) && (
        <ExcitationMatrix marks={marks} branching={branching} standardErrors={standardErrors} source={source} />
      )}
      <Card
        flush
        title="Parameters"
        description={`Rates are per ${unit}, and durations in ${unit}s.${more}`}
        actions={<ShowQuery source={source} />}
      >
        <Table
          label="Parameters"
          rows={rows}
          columns={[
            { header: "Parameter", cell: ({ label }) => label },
            {
              header: "Estimate",
              numeric: true,
              cell: ({ value }) => (typeof value === "number" ? formatNumber(value, 4) : value),
            },
            ...(rows.some(({ error }) => error !== undefined) ? errors : []),
          ]}
        />
      </Card>
    </>
  );
}
