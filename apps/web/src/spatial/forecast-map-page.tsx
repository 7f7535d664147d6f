import { formatCount, formatNumber, formatPercent } from "@aftershock/report";
import { Download, MapIcon } from "lucide-react";
import type { ReactNode } from "react";
import { formatEventTime } from "../format/times";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobStatus } from "../jobs/job-status";
import { type Run, RunFrame } from "../runs/run-frame";
import { LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { Stats } from "../ui/figures";
import { Empty, Warnings } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { useParam } from "../ui/url-state";
import { useZone } from "../zones/zone";
import { HeatMap } from "./heat-map";
import { SamplingForm } from "./sampling-form";
import { type Cell, type Samples, SamplingQuery } from "./sampling-query";

const LatestQuery = graphql(
  `query LatestSampling($runId: ID!) { jobs(runId: $runId, kind: "sample", first: 1) { nodes { id } } }`,
);

const LISTED_CELLS = 10;

export function ForecastMapPage(): ReactNode {
  return <RunFrame>{(run) => <ForecastMap run={run} />}</RunFrame>;
}

function ForecastMap({ run }: { run: Run }) {
  const latest = useData(LatestQuery, { runId: run.id });
  const id = useParam("job") || latest.data?.jobs.nodes[0]?.id;
  const version = run.viewerCanEdit && run.datasetVersion;
  return (
    <>
      {version && <SamplingForm run={run} version={version} />}
      {id && <Sampling key={id} id={id} />}
      {!id && !version && latest.data && (
        <Card>
          <Empty icon={MapIcon} title="No map has been drawn yet">
            An editor of the project can draw one.
          </Empty>
        </Card>
      )}
    </>
  );
}

function Sampling({ id }: { id: string }) {
  const result = useData(SamplingQuery, { id });
  return (
    <Loaded result={result} height={520}>
      {({ job }) => (
        <>
          <JobStatus job={job} title="Sampling" onChange={result.refresh} />
          <Warnings warnings={job.warnings} />
          {job.spatialSamples && <Drawn samples={job.spatialSamples} source={result.source} />}
          <Toolbar>
            {job.files.map(({ name, url }) => (
              <LinkButton key={name} download href={url} icon={Download}>
                {name}
              </LinkButton>
            ))}
          </Toolbar>
        </>
      )}
    </Loaded>
  );
}

function Drawn({ samples, source }: { samples: Samples; source: QuerySource }) {
  const zone = useZone();
  const { from, to, grid, cells, expectedCount, expectedOutside, observedCount, space } = samples;
  const axes = (space.kind === "geographic" ? ["Longitude", "Latitude"] : ["x", "y"]).slice(0, space.dimensions);
  const where: Column<Cell>[] = grid
    ? axes.map((header, axis) => ({ header, cell: ({ bounds }) => `${bounds?.[axis]} to ${bounds?.[axis + 2]}` }))
    : [{ header: "Place", cell: ({ place }) => place }];
  const counted: Column<Cell>[] =
    to === null ? [] : [{ header: "Expected", numeric: true, cell: (cell) => formatNumber(cell.expectedCount) }];
  const columns: Column<Cell>[] = [
    ...where,
    ...counted,
    {
      header: to === null ? "Chance" : "Chance of any",
      numeric: true,
      secondary: to !== null,
      cell: (cell) => formatPercent(cell.probabilityOfAny),
    },
    { header: "Happened", numeric: true, cell: (cell) => formatCount(cell.observedCount) },
  ];
  const totals = [
    { label: "Expected", value: formatNumber(expectedCount), note: `${formatNumber(expectedOutside, 2)} off the map` },
    { label: "Happened", value: formatCount(observedCount), note: "as far as the data go" },
  ];
  return (
    <>
      <Stats
        items={[
          {
            label: "From",
            value: formatEventTime(from, "day", zone),
            note: to === null ? "until the next event" : `to ${formatEventTime(to, "minute", zone)}`,
          },
          ...(to === null ? [] : totals),
          { label: "Samples", value: formatCount(samples.samples), note: `of sequence ${samples.sequence}` },
        ]}
      />
      {grid && <HeatMap samples={samples} grid={grid} source={source} />}
      <Card flush title={grid ? "The likeliest cells" : "The likeliest places"}>
        <Table
          label="The likeliest"
          rows={cells.slice(0, grid ? LISTED_CELLS : 3 * LISTED_CELLS)}
          columns={columns}
          empty={<Empty title="No sample had an event" />}
        />
      </Card>
    </>
  );
}
