import type { Analysis } from "@aftershock/questions";
import { Download, Printer } from "lucide-react";
import { Fragment, type ReactNode, useMemo } from "react";
import { Chart } from "../charts/chart";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { isActive } from "../ui/badge";
import { Button, LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Page } from "../ui/page";
import { Warnings } from "../ui/states";
import { Table } from "../ui/table";
import { useParam } from "../ui/url-state";
import { summarizeAnalysis } from "./findings";
import { reportSections, type TextTable } from "./sections";

const ReportQuery = graphql(
  `
  query Report($id: ID!) {
    job(id: $id) {
      ...JobState
      kind result resultUrl
      project { id name }
      datasetVersion { number dataset { id name } }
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
            description={version && `Version ${version.number} of the data. Dates are in UTC.`}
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
  const sections = useMemo(() => reportSections(analysis), [analysis]);
  return (
    <>
      <Card title="Findings" actions={<ShowQuery source={source} />}>
        <ul className="flex list-disc flex-col gap-1.5 pl-5">
          {summarizeAnalysis(analysis).map((finding) => (
            <li key={finding}>{finding}</li>
          ))}
        </ul>
      </Card>
      {sections.map(({ title, blocks }) => (
        <Fragment key={title}>
          <h2 className="mt-3 -mb-1 break-after-avoid font-semibold text-lg tracking-tight">{title}</h2>
          {blocks.map((block) =>
            "plot" in block ? <Chart key={block.title} {...block} /> : <TableCard key={block.title} {...block} />,
          )}
        </Fragment>
      ))}
      <Warnings warnings={analysis.warnings} />
    </>
  );
}

function TableCard({ title, description, columns, rows }: TextTable) {
  return (
    <Card flush title={title} description={description}>
      <Table
        label={title}
        rows={rows}
        columns={columns.map((column, at) => ({ ...column, cell: (cells: string[]) => cells[at] }))}
      />
    </Card>
  );
}
