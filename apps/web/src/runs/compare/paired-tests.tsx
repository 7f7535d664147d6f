import { formatDifference, formatScore, statePValue } from "@aftershock/report";
import type { ReactNode } from "react";
import { graphql } from "../../graphql/graphql";
import { Loaded } from "../../graphql/loaded";
import { ShowQuery } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { Badge, StatusBadge } from "../../ui/badge";
import { Card } from "../../ui/card";
import { Table } from "../../ui/table";
import { PairedTest, Verdict } from "../paired-test";
import { usePart } from "../part";
import type { ComparedRun } from "./compare-query";
import { RunLink } from "./run-link";

const PairedTestQuery = graphql(
  `
  query CompareRuns($firstId: ID!, $secondId: ID!, $part: Part!) {
    compareRuns(firstId: $firstId, secondId: $secondId, part: $part) { ...PairedTest }
  }
`,
  [PairedTest],
);

/** Tests each run against the best of those that were scored on the same events. */
export function PairedTests({ runs }: { runs: ComparedRun[] }): ReactNode {
  const part = usePart();
  const scoresOf = (run: ComparedRun) => run.metrics?.[part];
  const scoreOf = (run: ComparedRun) => scoresOf(run)?.logLikelihood ?? -Number.MAX_VALUE;
  const ranked = runs.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  function standing(run: ComparedRun) {
    const fingerprint = scoresOf(run)?.fingerprint;
    if (!fingerprint)
      return run.status === "SUCCEEDED" ? `It has no ${part} events` : <StatusBadge status={run.status} />;
    const cohort = ranked.filter((other) => scoresOf(other)?.fingerprint === fingerprint);
    if (cohort.length === 1)
      return <span className="text-muted">Not comparable: no other run here was scored on the same events</span>;
    if (cohort[0] === run) return <Badge tone="good">Highest</Badge>;
    return <Test run={run} best={cohort[0]} />;
  }
  return (
    <Card
      flush
      title="Is the difference real?"
      description="A paired bootstrap over the same held-out events, against the highest run that was scored on them. It allows for chance in the events, but not in the seed."
    >
      <Table
        label="Paired tests"
        rows={ranked}
        rowKey={({ id }) => id}
        columns={[
          { header: "Run", cell: (run) => <RunLink run={run} /> },
          {
            header: "Log-likelihood",
            hint: "In nats per event",
            numeric: true,
            secondary: true,
            cell: (run) => formatScore(scoresOf(run)?.logLikelihood),
          },
          { header: "Difference, with its 95% interval", cell: standing },
        ]}
      />
    </Card>
  );
}

function Test({ run, best }: { run: ComparedRun; best: ComparedRun }) {
  const part = usePart() === "test" ? "TEST" : "VALIDATION";
  const result = useData(PairedTestQuery, { firstId: run.id, secondId: best.id, part }, { immutable: true });
  return (
    <Loaded result={result} height={24}>
      {({ compareRuns: { better, difference, interval, hasInterval, pValue } }) => (
        <div className="flex flex-wrap items-center gap-x-2 tabular-nums">
          <Verdict better={better} />
          {formatDifference(difference)}
          <span className="text-muted">
            {hasInterval
              ? `${formatDifference(interval.lower)} to ${formatDifference(interval.upper)}`
              : "too few events for an interval"}
            , {statePValue(pValue)}
          </span>
          <ShowQuery source={result.source} />
        </div>
      )}
    </Loaded>
  );
}
