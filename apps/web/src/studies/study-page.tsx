import { combineStudies } from "@aftershock/inference/combine-studies";
import { renderStudy } from "@aftershock/questions/study/render";
import type { StudyResult } from "@aftershock/questions/study/schema";
import { studyDetails, studySummary } from "@aftershock/questions/study/views";
import { plural, shortText } from "@aftershock/report";
import { Download, FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import { JobAnswer } from "../jobs/job-answer";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { downloadText } from "../ui/download";
import { Disclosure } from "../ui/field";
import { Menu } from "../ui/menu";
import { Empty, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { StudyForm } from "./study-form";

const EXPORTS = [
  { label: "LaTeX", format: "latex", extension: "tex", type: "application/x-tex" },
  { label: "Markdown", format: "markdown", extension: "md", type: "text/markdown" },
  { label: "CSV", format: "csv", extension: "csv", type: "text/csv" },
] as const;

/** `?job=` names a study's job, or with commas one for each of its datasets. */
export function StudyPage(): ReactNode {
  const ids = useParam("job").split(",").filter(Boolean);
  return (
    <DatasetFrame>
      {(dataset) => (
        <>
          {ids.length > 0 && <Gather ids={ids} done={[]} />}
          {dataset.viewerCanEdit && dataset.project && <StudyForm dataset={dataset} projectId={dataset.project.id} />}
          <Card flush title="Studies">
            <JobTable
              key={ids.join()}
              label="Studies"
              datasetId={dataset.id}
              kind="study"
              name={nameOf}
              empty={<Empty icon={FlaskConical} title="No studies yet" />}
            />
          </Card>
        </>
      )}
    </DatasetFrame>
  );
}

function nameOf({ input }: { input: unknown }): string {
  const { models, seeds = 5 } = input as { models: string[]; seeds?: number };
  return `${shortText(models.join(", "))} (${plural(seeds, "seed")})`;
}

/** Waits for each job in turn, and then shows them as one study. */
function Gather({ ids: [id, ...rest], done }: { ids: string[]; done: StudyResult[] }): ReactNode {
  return (
    <JobAnswer<StudyResult> key={id} id={id} kind="study" title="Fitting">
      {(result) =>
        rest.length > 0 ? (
          <Gather ids={rest} done={[...done, result]} />
        ) : (
          <Study study={combineStudies([...done, result])} />
        )
      }
    </JobAnswer>
  );
}

function Study({ study }: { study: StudyResult }) {
  const items = EXPORTS.map(({ label, format, extension, type }) => ({
    label,
    onSelect: () => downloadText("study", extension, type, renderStudy(study, format)),
  }));
  const exports = <Menu button={{ icon: Download, children: "Save tables" }} items={items} />;
  return (
    <>
      <Warnings warnings={study.warnings} />
      <Views views={studySummary(study)} controls={{ study: exports }} />
      <Disclosure title="Every metric, pair and fit">
        <Views views={studyDetails(study)} />
      </Disclosure>
    </>
  );
}
