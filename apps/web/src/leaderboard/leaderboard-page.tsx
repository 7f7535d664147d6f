import { plural } from "@aftershock/report";
import { Download, Trophy } from "lucide-react";
import type { ReactNode } from "react";
import { DatasetFrame } from "../datasets/dataset-frame";
import { Loaded } from "../graphql/loaded";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { usePart } from "../runs/part";
import { CompareButton, useSelection } from "../runs/selection";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Pager, usePaging } from "../ui/paging";
import { Empty, Notice } from "../ui/states";
import { EntryTable } from "./entry-table";
import { Filters, useFilters } from "./filters";
import { LeaderboardQuery } from "./leaderboard-query";
import { shownMetrics } from "./metric-columns";
import { RankingChart } from "./ranking-chart";

export function LeaderboardPage(): ReactNode {
  return <DatasetFrame>{({ id, project }) => <Board datasetId={id} projectId={project?.id} />}</DatasetFrame>;
}

function Board({ datasetId, projectId }: { datasetId: string; projectId?: string }) {
  const part = usePart();
  const filters = useFilters();
  const paging = usePaging(filters);
  const selection = useSelection();
  const result = useData(
    LeaderboardQuery,
    { datasetId, ...filters, shown: shownMetrics(filters.metric), ...paging.variables },
    { pollWhile: ({ active }) => Boolean(active.totalCount) },
  );
  return (
    <Loaded result={result} height={360}>
      {({ leaderboard, active, dataset }) => {
        const { cohort, cohorts, entries, metric, csvUrl, latexUrl, markdownUrl } = leaderboard;
        const timeUnit = dataset.version.clock.unit;
        const coming = active.totalCount ? (
          <Notice>{plural(active.totalCount, "run is", "runs are")} under way, and will be ranked on ending.</Notice>
        ) : null;
        if (cohorts.length === 0 && part === "test") {
          return (
            <>
              {coming}
              <Card>
                <Empty icon={Trophy} title="Nothing to rank yet">
                  Runs on this dataset are ranked here by how well they predict its test events.
                </Empty>
              </Card>
            </>
          );
        }
        const others = cohorts.reduce(
          (sum, { fingerprint, runCount }) => sum + (fingerprint === cohort?.fingerprint ? 0 : runCount),
          0,
        );
        const description =
          cohort &&
          [
            `Scored on the same ${plural(cohort.events, `${part} event`)}${cohort.includesSpace ? ", positions included" : ""}${cohort.includesEnds ? ", ends included" : ""}. Over seeds: the mean ± one standard deviation.`,
            others > 0 && `${plural(others, "other run is", "other runs are")} scored differently, and ranked apart.`,
          ]
            .filter(Boolean)
            .join(" ");
        return (
          <>
            <Filters leaderboard={leaderboard} projectId={projectId} />
            {coming}
            <Card
              flush
              title="Leaderboard"
              description={description}
              actions={
                <>
                  <CompareButton selection={selection} />
                  <LinkButton download icon={Download} href={csvUrl}>
                    CSV
                  </LinkButton>
                  <LinkButton download icon={Download} href={latexUrl}>
                    LaTeX
                  </LinkButton>
                  <LinkButton download icon={Download} href={markdownUrl}>
                    Markdown
                  </LinkButton>
                  <ShowQuery source={result.source} />
                </>
              }
            >
              <EntryTable {...{ metric, timeUnit, selection }} entries={entries.nodes} />
              <Pager paging={paging} connection={entries} />
            </Card>
            {entries.nodes.length > 1 && (
              <RankingChart {...{ metric, timeUnit }} entries={entries.nodes} source={result.source} />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
