import type { Analysis } from "@aftershock/questions";
import { analysisViews } from "@aftershock/questions/analysis/views";
import { Download, Printer } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { isActive } from "../ui/badge";
import { Button, LinkButton } from "../ui/button";
import { Page } from "../ui/page";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";

const ReportQuery = graphql(
  `
  query Report($id: ID!) {
    job(id: $id) {
      ...JobState
      kind result resultUrl
      project { id name }
      datasetVersion { number dataset { id name zone } }
      run { id }
    }
  }
`,
  [JobState],
);

export function ReportPage(): ReactNode {
  const result = useData(ReportQuery, { id: useParam("id") }, { pollWhile: ({ job }) => isActive(job.status) });
  return (
    <LoadedPage result={result}>
      {({ job }) => {
        const version = job.datasetVersion;
        const analysis = job.kind === "analysis" ? (job.result as Analysis | null) : null;
        const actions = (
          <>
            {job.run && <LinkButton href={`/runs/${job.run.id}`}>Open the run</LinkButton>}
            {job.resultUrl && (
              <LinkButton download href={job.resultUrl} icon={Download}>
                JSON
              </LinkButton>
            )}
            {analysis && (
              <Button variant="primary" icon={Printer} onClick={() => window.print()}>
                Print
              </Button>
            )}
          </>
        );
        return (
          <Page
            title={version ? `Report on ${version.dataset.name}` : "Report"}
            project={job.project}
            crumbs={version ? [{ label: version.dataset.name, href: `/datasets/${version.dataset.id}/reports` }] : []}
            description={version && `Version ${version.number} of the data.`}
            zone={version?.dataset.zone}
            actions={actions}
          >
            <JobStatus job={job} title="Analysing" onChange={result.refresh}>
              <p className="text-muted">
                Models are tried for up to a minute. The best is checked, the data are searched for changes, and a
                forecast is made. You may leave this page.
              </p>
            </JobStatus>
            {analysis && <Report analysis={analysis} source={result.source} />}
          </Page>
        );
      }}
    </LoadedPage>
  );
}

function Report({ analysis, source }: { analysis: Analysis; source: QuerySource }) {
  const views = useMemo(() => analysisViews(analysis), [analysis]);
  return <Views views={views} source={source} />;
}
