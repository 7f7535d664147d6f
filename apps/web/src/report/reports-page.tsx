import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { Empty } from "../ui/states";

export function ReportsPage(): ReactNode {
  const empty = (
    <Empty icon={FileText} title="No reports yet">
      A full analysis chooses a model, checks its fit, searches for changes and forecasts, and ends in a report.
    </Empty>
  );
  return (
    <DatasetFrame>
      {({ id }) => (
        <Card flush>
          <JobTable
            label="Reports"
            datasetId={id}
            kind="analysis"
            path="/reports"
            name={({ run }) => `Full analysis with ${run?.model ?? "a deleted model"}`}
            empty={empty}
          />
        </Card>
      )}
    </DatasetFrame>
  );
}
