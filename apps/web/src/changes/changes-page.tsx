import type { ChangePointsResult } from "@aftershock/questions/changepoints/schema";
import { searchViews } from "@aftershock/questions/changepoints/views";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { StatusBadge } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Select } from "../ui/field";
import { Page } from "../ui/page";
import { Warnings } from "../ui/states";
import { useParam, useUrlState } from "../ui/url-state";
import { TableCard } from "../views/table-card";
import { ViewBlock } from "../views/views";
import { SaveSegment } from "./save-segment";

const ChangesQuery = graphql(
  `
  query Changes($id: ID!) {
    job(id: $id) {
      ...JobState
      warnings
      project { id name }
      datasetVersion { number dataset { id name zone } }
      files { name url }
      kind
      result
    }
  }
`,
  [JobState],
);

type Job = ResultOf<typeof ChangesQuery>["job"];

/** Rows of a table on the page. The downloads hold them all. */
const MOST_ROWS = 300;

export function ChangesPage(): ReactNode {
  const result = useData(ChangesQuery, { id: useParam("id") });
  return (
    <LoadedPage result={result}>
      {({ job }) => {
        const version = job.datasetVersion;
        const search = job.kind === "changepoints" ? (job.result as ChangePointsResult | null) : null;
        return (
          <Page
            title="Change points"
            project={job.project}
            crumbs={
              version ? [{ label: version.dataset.name, href: `/datasets/${version.dataset.id}/change-points` }] : []
            }
            zone={version?.dataset.zone}
            badge={<StatusBadge status={job.status} />}
            actions={job.files.map(({ name, url }) => (
              <LinkButton key={name} download href={url} icon={Download}>
                {name}
              </LinkButton>
            ))}
          >
            <JobStatus job={job} title="Searching" onChange={result.refresh} />
            <Warnings warnings={job.warnings} />
            {search && <Found job={job} search={search} source={result.source} />}
          </Page>
        );
      }}
    </LoadedPage>
  );
}

function Found({ job, search, source }: { job: Job; search: ChangePointsResult; source: QuerySource }) {
  const { segments, curves = [] } = search;
  const plotted = curves.map(({ sequence }) => sequence ?? "");
  const [chosen, choose] = useUrlState("sequence", plotted[0]);
  const version = job.viewerCanEdit ? job.datasetVersion : null;
  function saveButton(at: number) {
    const segment = segments[at];
    const goesOn = (other?: { sequence?: string }) => other !== undefined && other.sequence === segment.sequence;
    return (
      version && (
        <SaveSegment
          datasetId={version.dataset.id}
          version={version.number}
          projectId={job.project.id}
          sequence={segment.sequence ?? null}
          start={goesOn(segments[at - 1]) ? segment.start : undefined}
          end={goesOn(segments[at + 1]) ? segment.end : undefined}
          name={`${version.dataset.name}, segment ${at + 1}`}
        />
      )
    );
  }
  const sequenceChoice = plotted.length > 1 && (
    <Select
      label="Sequence to plot"
      choices={plotted}
      value={chosen}
      onChange={(event) => choose(event.target.value)}
    />
  );
  return searchViews(search, chosen).map((view, place) =>
    view.kind === "table" ? (
      <TableCard
        key={place}
        table={{ ...view, limit: MOST_ROWS }}
        source={source}
        rowAction={view.id === "segments" ? { header: "Save", cell: saveButton } : undefined}
      />
    ) : (
      <ViewBlock key={place} view={view} source={source} controls={{ rate: sequenceChoice }} />
    ),
  );
}
