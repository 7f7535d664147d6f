import { DISTINCT_SERIES, plural, seriesColor } from "@aftershock/report";
import { GitCompareArrows } from "lucide-react";
import type { ReactNode } from "react";
import { Chart } from "../../charts/chart";
import { splitList } from "../../format/words";
import { LoadedPage } from "../../graphql/loaded";
import type { QuerySource } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { isActive } from "../../ui/badge";
import { LinkButton } from "../../ui/button";
import { Card } from "../../ui/card";
import { Page } from "../../ui/page";
import { Empty, Notice } from "../../ui/states";
import { useParam } from "../../ui/url-state";
import { type CurvePoint, curvePlot } from "../curve-plot";
import { PartSwitch } from "../part";
import { type ComparedRun, CompareQuery } from "./compare-query";
import { PairedTests } from "./paired-tests";
import { ScoresSideBySide, SettingsSideBySide } from "./side-by-side";

export function ComparePage(): ReactNode {
  const ids = [...new Set(splitList(useParam("ids")))].slice(0, DISTINCT_SERIES);
  const result = useData(
    CompareQuery,
    { ids },
    { pollWhile: ({ runs }) => runs.nodes.some(({ status }) => isActive(status)) },
  );
  return (
    <LoadedPage result={result}>
      {({ runs: { nodes } }) => {
        const runs = nodes.map((run, place) => {
          const namesakes = nodes.filter((other) => other !== run && other.name === run.name);
          const detail = namesakes.some(({ seed }) => seed === run.seed) ? place + 1 : `seed ${run.seed}`;
          return {
            ...run,
            label: namesakes.length > 0 ? `${run.name} (${detail})` : run.name,
            color: seriesColor(place),
          };
        });
        if (runs.length < 2 || ids.length < 2) {
          return (
            <Page title="Compare runs">
              <Card>
                <Empty
                  icon={GitCompareArrows}
                  title="It takes two runs to compare"
                  action={<LinkButton href="/">Go to your projects</LinkButton>}
                >
                  Tick them in a project’s list of runs, or on a dataset’s leaderboard.
                </Empty>
              </Card>
            </Page>
          );
        }
        const { project } = runs[0];
        return (
          <Page
            title={`Compare ${runs.length} runs`}
            project={project}
            crumbs={[{ label: "Runs", href: `/projects/${project.id}/runs` }]}
            actions={<PartSwitch />}
          >
            {runs.length < ids.length && (
              <Notice tone="warn">
                Left out: {plural(ids.length - runs.length, "run")}, deleted or not yours to see.
              </Notice>
            )}
            <PairedTests runs={runs} />
            <Curves runs={runs} source={result.source} />
            <SettingsSideBySide runs={runs} />
            <ScoresSideBySide runs={runs} source={result.source} />
          </Page>
        );
      }}
    </LoadedPage>
  );
}

function Curves({ runs, source }: { runs: ComparedRun[]; source: QuerySource }) {
  const points = runs.flatMap(curveOf);
  return (
    <Chart
      title="Learning curves"
      description="On the validation events. Higher is better. A run that tried several models shows its best so far."
      legend={runs
        .filter(({ label }) => points.some(({ series }) => series === label))
        .map(({ label, color }) => ({ label, color, shape: "line" }))}
      rows={points.map(({ series, epoch, value }) => ({ run: series, epoch, validationLogLikelihood: value }))}
      source={source}
      empty="None of these runs has a curve"
      height={280}
      plot={() => curvePlot(points, "Log-likelihood (nats per event)")}
    />
  );
}

/** A run that tried several models is drawn by the best that it had found so far. */
function curveOf({ label, color, epochs }: ComparedRun): CurvePoint[] {
  const isSearch = new Set(epochs.map(({ stage }) => stage)).size > 1;
  let best = -Infinity;
  return epochs.flatMap(({ step, validationLogLikelihood: value }) => {
    if (value === null) return [];
    best = Math.max(best, value);
    return { epoch: step, value: isSearch ? best : value, series: label, color };
  });
}
