import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { ColumnSummary, ColumnTable } from "./column-table";

const AttributesQuery = graphql(
  `query Attributes($id: ID!) { datasetVersion(id: $id) { id attributes { ...ColumnSummary } } }`,
  [ColumnSummary],
);

export function AttributesCard({ versionId }: { versionId: string }): ReactNode {
  const result = useData(AttributesQuery, { id: versionId }, { immutable: true });
  return (
    <Card flush title="Attributes" description="What else is known of each event. Neural models read it.">
      <Loaded result={result} height={120}>
        {({ datasetVersion }) => <ColumnTable label="Attributes" columns={datasetVersion.attributes} />}
      </Loaded>
    </Card>
  );
}
