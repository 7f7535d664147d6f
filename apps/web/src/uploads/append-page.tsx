import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import type { ReadReport } from "../datasets/dataset-query";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Notice } from "../ui/states";
import { ImportForm } from "./import-form";
import { fromOptions } from "./read-options";

const FirstVersionQuery = graphql(
  `query FirstVersion($id: ID!) { dataset(id: $id) { id version(number: 1) { id readOptions readReport } } }`,
);
const AppendUpload = graphql(`
  mutation AppendUpload($datasetId: ID!, $uploadId: ID!, $options: ReadOptions) {
    appendUpload(datasetId: $datasetId, uploadId: $uploadId, options: $options) { import { id } error { message } }
  }
`);

/** What the dataset's first file settled for good. */
const SETTLED = ["timeUnit", "clusterMarks", "cut", "minMarkCount", "maxMarks"];

export function AppendPage(): ReactNode {
  return (
    <DatasetFrame>
      {({ id, project, viewerCanEdit }) =>
        project && viewerCanEdit ? (
          <Append datasetId={id} projectId={project.id} />
        ) : (
          <Notice>Appending takes an editor of the dataset's project.</Notice>
        )
      }
    </DatasetFrame>
  );
}

function Append({ datasetId, projectId }: { datasetId: string; projectId: string }) {
  return (
    <Loaded result={useData(FirstVersionQuery, { id: datasetId }, { immutable: true })} height={240}>
      {({ dataset: { version } }) => {
        const { start: _start, end: _end, ...given } = version.readOptions as Record<string, unknown>;
        const { settings } = (version.readReport ?? {}) as ReadReport;
        if (given.cut || given.clusterMarks) {
          return (
            <Notice>
              This dataset's windows or clustered marks depend on its whole file, so nothing can be appended. Import the
              joined file as a new dataset.
            </Notice>
          );
        }
        return (
          <>
            <Notice>
              Appending makes a new version. Events that are there already are skipped, so the file may overlap earlier
              ones.
            </Notice>
            <ImportForm
              projectId={projectId}
              allowsParts={false}
              initial={fromOptions({ dateOrder: settings?.dateOrder, ...given })}
              without={SETTLED}
              submit="Append events"
              onSubmit={async ([file], options) =>
                (await mutate(AppendUpload, { datasetId, uploadId: file.id, options }, { refresh: false })).import.id
              }
            />
          </>
        );
      }}
    </Loaded>
  );
}
