import { formatCount, plural } from "@aftershock/report";
import { CloudSun } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { canCorrect } from "../datasets/corrections";
import { type Dataset, DatasetFrame } from "../datasets/dataset-frame";
import { formatEventTime } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";
import { Moment } from "../ui/moment";
import { Pager, usePaging } from "../ui/paging";
import { Empty, Notice } from "../ui/states";
import { Table } from "../ui/table";
import { toast } from "../ui/toast";
import { sendFile } from "../uploads/send-file";
import { useZone } from "../zones/zone";
import { ColumnTable } from "./column-table";
import { type Covariates, CovariatesQuery, CovariateTable } from "./use-covariates";

const TablesQuery = graphql(
  `
  query CovariateTables($projectId: ID!, $first: Int!, $after: String) {
    covariateTables(projectId: $projectId, first: $first, after: $after) {
      nodes { ...CovariateTable }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [CovariateTable, PageInfo],
);
const SetCovariates = graphql(`
  mutation SetCovariates($datasetId: ID!, $uploadId: ID, $tableId: ID) {
    setDatasetCovariates(datasetId: $datasetId, uploadId: $uploadId, tableId: $tableId) {
      version { number } error { message }
    }
  }
`);

const NEW_VERSION = "This makes a new version. Runs, forecasts and schedules on it read the table.";

export function CovariatesPage(): ReactNode {
  return <DatasetFrame>{(dataset) => <DatasetCovariates dataset={dataset} />}</DatasetFrame>;
}

async function setCovariates(datasetId: string, source: { uploadId?: string; tableId?: string }): Promise<void> {
  const { version } = await mutate(SetCovariates, { datasetId, ...source });
  toast(
    `The covariates are ${(source.uploadId ?? source.tableId) ? "set" : "taken away"}, as version ${version.number}.`,
  );
}

function spanOf({ start, end }: Covariates, zone: string): string {
  return [start, end].map((time) => formatEventTime(time, "day", zone)).join(" to ");
}

function DatasetCovariates({ dataset }: { dataset: Dataset }) {
  const { id, project, version } = dataset;
  const zone = useZone();
  const result = useData(CovariatesQuery, { id: version.id }, { immutable: true });
  const editedIn = canCorrect(dataset) ? project?.id : undefined;
  return (
    <Loaded result={result} height={320}>
      {({ datasetVersion: { covariates, change, warnings } }) => (
        <>
          {change === "COVARIATES" &&
            warnings.map((warning) => (
              <Notice key={warning} tone="warn">
                {warning}
              </Notice>
            ))}
          <Card
            flush
            title={covariates ? `Covariates from ${covariates.name}` : "Covariates"}
            description={
              covariates && (
                <>
                  {plural(covariates.rowCount, "row")}, {spanOf(covariates, zone)}. The{" "}
                  <Link className="link" href={`/datasets/${id}/forecast`}>
                    forecast
                  </Link>{" "}
                  and new runs show their effects.
                </>
              )
            }
            actions={
              editedIn && (
                <>
                  {covariates && <RemoveButton datasetId={id} />}
                  <UploadButton datasetId={id} projectId={editedIn} />
                </>
              )
            }
          >
            {covariates ? (
              <ColumnTable label="Covariates" columns={covariates.columns} />
            ) : (
              <Empty icon={CloudSun} title="No covariates yet">
                A table of the weather, prices or promotions shows what each does to the rate of events.
              </Empty>
            )}
          </Card>
          {project && <ProjectTables dataset={dataset} projectId={project.id} usedId={covariates?.id} />}
        </>
      )}
    </Loaded>
  );
}

function UploadButton({ datasetId, projectId }: { datasetId: string; projectId: string }) {
  async function upload(values: FormValues) {
    const file = values.file("table");
    if (!file) throw new Error("Choose a file.");
    await setCovariates(datasetId, { uploadId: (await sendFile(projectId, file)).id });
  }
  return (
    <FormDialog
      button={{ variant: "primary", children: "Upload a table" }}
      title="Upload covariates"
      description={NEW_VERSION}
      submit="Upload"
      onSubmit={upload}
    >
      <Input
        label="Table"
        name="table"
        type="file"
        required
        hint="A time column, or from and to, then numbers, yes and no, or categories. Each row holds until the next. Let it reach over the time to forecast."
      />
    </FormDialog>
  );
}

function RemoveButton({ datasetId }: { datasetId: string }) {
  return (
    <FormDialog
      button={{ children: "Use none" }}
      title="Use no covariates?"
      description="This makes a new version. The table stays in the project."
      submit="Use none"
      onSubmit={() => setCovariates(datasetId, {})}
    />
  );
}

function ProjectTables({ dataset, projectId, usedId }: { dataset: Dataset; projectId: string; usedId?: string }) {
  const zone = useZone();
  const paging = usePaging({ projectId }, 10);
  const { data } = useData(TablesQuery, { projectId, ...paging.variables });
  if (!data?.covariateTables.totalCount) return null;
  const use = ({ id, name }: Covariates) =>
    canCorrect(dataset) && (
      <FormDialog
        button={{ variant: "quiet", children: "Use" }}
        title={`Use ${name}?`}
        description={NEW_VERSION}
        submit="Use"
        onSubmit={() => setCovariates(dataset.id, { tableId: id })}
      />
    );
  return (
    <Card flush title="The project's tables">
      <Table
        label="The project's tables"
        rows={data.covariateTables.nodes}
        columns={[
          { header: "Name", cell: ({ name }) => name },
          { header: "Covariates", cell: ({ columns }) => columns.map(({ name }) => name).join(", ") },
          { header: "Span", secondary: true, cell: (table) => spanOf(table, zone) },
          { header: "Rows", numeric: true, secondary: true, cell: ({ rowCount }) => formatCount(rowCount) },
          { header: "Uploaded", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          { header: "Use", unlabelled: true, cell: (table) => (table.id === usedId ? "In use" : use(table)) },
        ]}
      />
      <Pager paging={paging} connection={data.covariateTables} />
    </Card>
  );
}
