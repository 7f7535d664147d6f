import { plural } from "@aftershock/report";
import { GitCommitHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { Empty } from "../ui/states";
import { SearchForm } from "./search-form";

function nameOf({ input }: { input: unknown }): string {
  const { method, count } = input as { method: string; count?: number };
  return `${method}, ${count === undefined ? "any number of changes" : plural(count, "change")}`;
}

export function SearchesPage(): ReactNode {
  return (
    <DatasetFrame>
      {(dataset) => (
        <>
          {(dataset.viewerCanEdit || !dataset.project) && (
            <Card
              title="When did the process change?"
              description="A change is in the rate, the mix of marks or the excitation. Bursts of a steady process do not count."
            >
              <SearchForm dataset={dataset} />
            </Card>
          )}
          <Card flush title="Searches">
            <JobTable
              label="Searches"
              datasetId={dataset.id}
              kind="changepoints"
              path="/change-points"
              name={nameOf}
              empty={<Empty icon={GitCommitHorizontal} title="No searches yet" />}
            />
          </Card>
        </>
      )}
    </DatasetFrame>
  );
}
