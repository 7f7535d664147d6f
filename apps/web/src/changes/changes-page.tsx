import { describeCount } from "@aftershock/changepoints/wording";
import { eventsFigure, rateFigure, scoreFigure } from "@aftershock/questions/changepoints/figures";
import { changesTable, segmentsTable } from "@aftershock/questions/changepoints/views";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { StatusBadge } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Toolbar } from "../ui/card";
import { Select } from "../ui/field";
import { Page } from "../ui/page";
import { Warnings } from "../ui/states";
import { useParam, useUrlState } from "../ui/url-state";
import { TableCard } from "../views/table-card";
import { Views } from "../views/views";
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
      changePointSearch {
        clock { unit }
        method joint falseAlarmRate marks
        changePoints { sequence time interval { start end } score differences before { rate } after { rate } }
        segments { sequence start end events rate branchingRatio markShares }
        curves { sequence threshold score { time score } rate { start end rate } events { time mark } }
      }
    }
  }
`,
  [JobState],
);

type Job = ResultOf<typeof ChangesQuery>["job"];
type Search = NonNullable<Job["changePointSearch"]>;

/** Rows of a table on the page. The downloads hold them all. */
const MOST_ROWS = 300;

export function ChangesPage(): ReactNode {
  const result = useData(ChangesQuery, { id: useParam("id") });
  return (
    <LoadedPage result={result}>
      {({ job }) => {
        const { changePointSearch: search, datasetVersion: version } = job;
        return (
          <Page
            title="Change points"
            project={job.project}
            crumbs={
              version ? [{ label: version.dataset.name, href: `/datasets/${version.dataset.id}/change-points` }] : []
            }
            zone={version?.dataset.zone}
            badge={<StatusBadge status={job.status} />}
            description={
              search &&
              `${describeCount(search.changePoints.length, search.falseAlarmRate)}, by the ${search.method} detector.`
            }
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

function Found({ job, search, source }: { job: Job; search: Search; source: QuerySource }) {
  const {
    clock: { unit },
    marks,
    changePoints,
    segments,
    curves,
  } = search;
  const [chosen, choose] = useUrlState("sequence", curves[0].sequence ?? "");
  const curve = curves.find(({ sequence }) => sequence === chosen) ?? curves[0];
  const isShown = ({ sequence }: { sequence: string | null }) => sequence === curve.sequence;
  const timeline = {
    joint: search.joint,
    ...curve,
    unit,
    marks,
    changePoints: changePoints.filter(isShown),
    segments: segments.filter(isShown),
  };
  const version = job.viewerCanEdit ? job.datasetVersion : null;
  function saveButton(at: number) {
    const segment = segments[at];
    const goesOn = (other?: { sequence: string | null }) => other?.sequence === segment.sequence;
    return (
      version && (
        <SaveSegment
          datasetId={version.dataset.id}
          version={version.number}
          projectId={job.project.id}
          sequence={segment.sequence}
          start={goesOn(segments[at - 1]) ? segment.start : undefined}
          end={goesOn(segments[at + 1]) ? segment.end : undefined}
          name={`${version.dataset.name}, segment ${at + 1}`}
        />
      )
    );
  }
  return (
    <>
      <TableCard table={{ ...changesTable(search, unit), limit: MOST_ROWS }} source={source} />
      {curves.length > 1 && (
        <Toolbar>
          <Select
            label="Sequence to plot"
            choices={curves.map(({ sequence }) => sequence ?? "")}
            value={chosen}
            onChange={(event) => choose(event.target.value)}
          />
        </Toolbar>
      )}
      <Views views={[rateFigure(timeline), scoreFigure(timeline), eventsFigure(timeline)]} source={source} />
      <TableCard
        table={{ ...segmentsTable(search, unit), limit: MOST_ROWS }}
        rowAction={{ header: "Save", cell: saveButton }}
      />
    </>
  );
}
