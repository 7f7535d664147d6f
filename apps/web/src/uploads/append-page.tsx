import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import type { Dataset } from "../datasets/dataset-query";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Checkbox } from "../ui/field";
import { Notice } from "../ui/states";
import { ImportForm, type ImportFormProps } from "./import-form";

const AppendUpload = graphql(`
  mutation AppendUpload(
    $datasetId: ID!, $uploadId: ID!, $options: ReadOptions, $allNew: Boolean, $allowDistant: Boolean, $idempotencyKey: String
  ) {
    appendUpload(
      datasetId: $datasetId, uploadId: $uploadId, options: $options, allNew: $allNew, allowDistant: $allowDistant, idempotencyKey: $idempotencyKey
    ) { import { id } error { message } }
  }
`);

/** What the dataset's first file settled for good, or its calendar holds. */
const SETTLED = ["timeUnit", "clusterMarks", "cut", "minMarkCount", "maxMarks", "holidays"];

export function AppendPage(): ReactNode {
  return (
    <DatasetFrame>
      {(dataset) => {
        if (dataset.trashedAt) return <Notice>Restore the dataset from the trash to append to it.</Notice>;
        if (dataset.project && dataset.viewerCanEdit)
          return <Append dataset={dataset} projectId={dataset.project.id} />;
        return <Notice>Appending takes an editor of the dataset's project.</Notice>;
      }}
    </DatasetFrame>
  );
}

function Append({ dataset: { id: datasetId, first }, projectId }: { dataset: Dataset; projectId: string }) {
  const { where = [] } = first.readOptions as { where?: string[] };
  const append: ImportFormProps["onSubmit"] = async ([file], options, values, { keyOf, allowDistant }) => {
    const request = { datasetId, uploadId: file.id, options, allNew: values.checked("allNew") };
    const variables = { ...request, allowDistant, idempotencyKey: keyOf(request) };
    return (await mutate(AppendUpload, variables, { refresh: false })).import.id;
  };
  return (
    <>
      <Notice>
        Appending makes a new version. The file is read as the first one was
        {where.length > 0 && `, keeping rows where ${where.join(" and ")}`}. Events that are there already are skipped,
        so it may overlap earlier files. An event with a known id and other values replaces the known one.
      </Notice>
      <ImportForm
        projectId={projectId}
        datasetId={datasetId}
        allowsParts={false}
        without={SETTLED}
        submit="Append events"
        onSubmit={append}
      >
        {() => (
          <Checkbox
            label="All its events are new"
            name="allNew"
            hint="Keeps an event that has the same time and values as a known one, as a true tie. Only for a file that overlaps no earlier one."
          />
        )}
      </ImportForm>
    </>
  );
}
