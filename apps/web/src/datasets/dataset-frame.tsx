import Link from "next/link";
import type { ReactNode } from "react";
import { Tags } from "../collaboration/labels";
import { TrashedNotice } from "../collaboration/trash-actions";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Badge } from "../ui/badge";
import { Page } from "../ui/page";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";
import { DatasetActions } from "./dataset-actions";
import { type Dataset, DatasetQuery } from "./dataset-query";
import { DATASET_TABS } from "./dataset-tabs";
import { useGrowth } from "./use-growth";

export type { Dataset };

/** The header and tabs of the pages under /datasets/ID. They follow new events, unless `?version=N` is given. */
export function DatasetFrame({ children }: { children: (dataset: Dataset) => ReactNode }): ReactNode {
  const id = useParam("id");
  const number = Number.parseInt(useParam("version"), 10) || undefined;
  const href = (path: string) => `/datasets/${id}${path}${number ? `?version=${number}` : ""}`;
  const result = useData(DatasetQuery, { id, number });
  useGrowth(id, number ? undefined : result.data?.dataset.versionCount);
  return (
    <LoadedPage result={result}>
      {({ dataset }) => {
        const { project, version, versionCount } = dataset;
        const tabs = DATASET_TABS.filter(({ isOffered }) => isOffered?.(dataset) ?? true);
        return (
          <Page
            title={dataset.name}
            project={project}
            zone={dataset.zone}
            crumbs={project ? [{ label: "Datasets", href: `/projects/${project.id}/datasets` }] : []}
            badge={
              <>
                {versionCount > 1 && <Badge tone="accent">Version {version.number}</Badge>}
                {!project && <Badge tone="info">Shared by {dataset.team.name}</Badge>}
                <Tags tags={dataset.tags} />
              </>
            }
            description={dataset.description}
            actions={<DatasetActions dataset={dataset} />}
            tabs={[
              { label: "Overview", href: href("") },
              ...tabs.map(({ path, label }) => ({ label, href: href(`/${path}`) })),
            ]}
          >
            {dataset.trashedAt && <TrashedNotice kind="dataset" id={id} canRestore={dataset.viewerCanRestore} />}
            {version.number < versionCount && (
              <Notice>
                This is version {version.number} of {versionCount}.{" "}
                <Link className="underline" href={`/datasets/${id}`}>
                  Go to the newest
                </Link>
                .
              </Notice>
            )}
            {children(dataset)}
          </Page>
        );
      }}
    </LoadedPage>
  );
}
