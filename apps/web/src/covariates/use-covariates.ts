import { graphql, type ResultOf } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { ColumnSummary } from "./column-table";

export const CovariateTable = graphql(
  `fragment CovariateTable on CovariateTable { id name rowCount start end createdAt columns { ...ColumnSummary } }`,
  [ColumnSummary],
);

export const CovariatesQuery = graphql(
  `query Covariates($id: ID!) { datasetVersion(id: $id) { id warnings change covariates { ...CovariateTable } } }`,
  [CovariateTable],
);

export type Covariates = ResultOf<typeof CovariateTable>;

/** A dataset version's table, once it is known to have one. */
export function useCovariates(versionId: string): Covariates | undefined {
  return useData(CovariatesQuery, { id: versionId }, { immutable: true }).data?.datasetVersion.covariates ?? undefined;
}
