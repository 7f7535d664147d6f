import { fanFigure } from "@aftershock/questions/analysis/fan-figure";
import { formatSimulatedChance } from "@aftershock/report";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { seriesColor } from "../charts/palette";
import { formatCount, formatNumber } from "../format/numbers";
import { formatEventTime, formatWait } from "../format/times";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobState, JobStatus } from "../jobs/job-status";
import { isActive } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { ShareBar, Stats } from "../ui/figures";
import { Warnings } from "../ui/states";
import { Table } from "../ui/table";
import { setParams, useParam, useUrlState } from "../ui/url-state";
import { FigureCard } from "../views/figure-card";

const ForecastQuery = graphql(
  `
  query Forecast($id: ID!, $sequence: String) {
    job(id: $id) {
      ...JobState
      warnings
      files { name url }
      forecast {
        horizon samples sequences
        clock { unit }
        forecasts(sequence: $sequence, limit: 1) {
          sequence from to times probabilityOfAny
          count { mean quantiles { level count } }
          fan { mean quantiles { level counts } }
          marks { mark probabilityOfAny count { mean quantiles { level count } } fan { mean quantiles { level counts } } }
          paths { times marks }
        }
      }
    }
  }
`,
  [JobState],
);

type Job = ResultOf<typeof ForecastQuery>["job"];
type Forecast = NonNullable<Job["forecast"]>;
type Count = Forecast["forecasts"][number]["count"];

export function ForecastResult({ id }: { id: string }): ReactNode {
  const result = useData(
    ForecastQuery,
    { id, sequence: useParam("of") || undefined },
    { pollWhile: ({ job }) => isActive(job.status) },
  );
  return (
    <Loaded result={result} height={480}>
      {({ job }) => (
        <>
          <JobStatus job={job} title="Forecasting" onChange={result.refresh} />
          <Warnings warnings={job.warnings} />
          {job.forecast && job.forecast.forecasts.length > 0 && (
            <Counts forecast={job.forecast} files={job.files} source={result.source} />
          )}
        </>
      )}
    </Loaded>
  );
}

/** The widest interval that the forecast's quantiles give. */
function intervalOf({ quantiles }: Count): { label: string; value: string } {
  const low = quantiles[0];
  const high = quantiles[quantiles.length - 1];
  return {
    label: `${Math.round(100 * (high.level - low.level))}% interval`,
    value: `${formatCount(low.count)} to ${formatCount(high.count)}`,
  };
}

function Counts({ forecast, files, source }: { forecast: Forecast; files: Job["files"]; source: QuerySource }) {
  const {
    horizon,
    samples,
    sequences,
    clock,
    forecasts: [shown],
  } = forecast;
  const { from, to, times, count, marks, paths } = shown;
  const [markName, setMark] = useUrlState("mark");
  const fanned = marks.length > 1 ? marks.filter(({ fan }) => fan) : [];
  const mark = fanned.find((candidate) => candidate.mark === markName);
  const markPaths = paths.map((path) => ({
    times: path.times.filter((_, index) => !mark || path.marks[index] === mark.mark),
  }));
  const chance = (share: number) => formatSimulatedChance(share, samples);
  const controls = (
    <>
      {sequences.length > 1 && (
        <Select
          compact
          label="Sequence shown"
          value={shown.sequence}
          choices={sequences}
          onChange={({ target }) => setParams({ of: target.value })}
        />
      )}
      {fanned.length > 0 && (
        <Select
          compact
          label="Mark"
          value={mark?.mark ?? ""}
          choices={[{ value: "", label: "All marks" }, ...fanned.map((each) => each.mark)]}
          onChange={({ target }) => setMark(target.value)}
        />
      )}
    </>
  );
  return (
    <>
      <Stats
        items={[
          {
            label: "Horizon",
            value: formatWait(horizon, clock.unit),
            note: `${formatEventTime(from)} to ${formatEventTime(to)}`,
          },
          {
            label: "Expected events",
            value: formatNumber(count.mean),
            note: `The mean of ${formatCount(samples)} futures`,
          },
          { ...intervalOf(count), note: "Events" },
          { label: "At least one", value: chance(shown.probabilityOfAny), note: "Of any mark" },
        ]}
      />
      <FigureCard
        figure={fanFigure({ times, fan: mark?.fan ?? shown.fan, paths: markPaths })}
        controls={controls}
        source={source}
      />
      <Card
        flush
        title="Counts by mark"
        actions={files.map(({ name, url }) => (
          <LinkButton key={name} download href={url} icon={Download}>
            {name}
          </LinkButton>
        ))}
      >
        <Table
          label="Counts by mark"
          rows={marks.toSorted((a, b) => b.count.mean - a.count.mean)}
          columns={[
            { header: "Mark", cell: (row) => <span className="font-medium">{row.mark}</span> },
            { header: "Expected", numeric: true, cell: (row) => formatNumber(row.count.mean) },
            { header: intervalOf(count).label, numeric: true, cell: (row) => intervalOf(row.count).value },
            { header: "At least one", numeric: true, cell: (row) => chance(row.probabilityOfAny) },
            {
              header: "Chance as a bar",
              unlabelled: true,
              secondary: true,
              cell: (row) => <ShareBar share={row.probabilityOfAny} color={seriesColor(0)} />,
            },
          ]}
        />
      </Card>
    </>
  );
}
