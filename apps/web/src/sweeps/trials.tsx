import { formatScore, formatSeconds, NO_VALUE } from "@aftershock/report";
import Link from "next/link";
import type { ReactNode } from "react";
import { formatValue } from "../format/words";
import { Badge, StatusBadge } from "../ui/badge";
import { Card } from "../ui/card";
import { Table } from "../ui/table";
import { type Sweep, settingsOf, type Trial } from "./sweep";

const SCORE_HINT = "Validation log-likelihood per event. Higher is better.";

function scoreOf({ validationLogLikelihood }: Trial): number {
  return validationLogLikelihood ?? -Number.MAX_VALUE;
}

export function Trials({ sweep }: { sweep: Sweep }): ReactNode {
  const rows = [...sweep.trials].sort((a, b) => scoreOf(b) - scoreOf(a));
  return (
    <Card flush title="Trials" description="The highest validation score first. Each trial is a run.">
      <Table
        label="Trials"
        rows={rows}
        rowKey={({ id }) => id}
        columns={[
          {
            header: "Trial",
            cell: (trial) => (
              <Link className="link whitespace-nowrap" href={`/runs/${trial.id}`}>
                Trial {sweep.trials.indexOf(trial) + 1}
              </Link>
            ),
          },
          {
            header: "Status",
            cell: (trial) =>
              trial.stoppedEarly ? <Badge>Stopped as weak</Badge> : <StatusBadge status={trial.status} />,
          },
          {
            header: "Score",
            hint: SCORE_HINT,
            numeric: true,
            cell: (trial) => (
              <span className={trial.id === sweep.best?.id ? "font-semibold" : undefined}>
                {formatScore(trial.validationLogLikelihood, 4)}
              </span>
            ),
          },
          ...settingsOf(sweep).map(({ label, of }) => ({
            header: label,
            numeric: true,
            cell: (trial: Trial) => formatValue(of(trial)),
          })),
          { header: "Epochs", numeric: true, secondary: true, cell: ({ epoch }) => epoch },
          { header: "Time", numeric: true, secondary: true, cell: ({ seconds }) => formatSeconds(seconds) },
        ]}
      />
    </Card>
  );
}

/** With several seeds, the best single trial may only have been lucky. This ranks the combinations of options. */
export function Combinations({ sweep }: { sweep: Sweep }): ReactNode {
  if (sweep.seeds.length < 2 || sweep.dimensions.length === 0) return null;
  const options = settingsOf(sweep).slice(0, -1);
  const groups = new Map<string, Trial[]>();
  for (const trial of sweep.trials.filter(
    (each) => each.status === "SUCCEEDED" && each.validationLogLikelihood !== null,
  )) {
    const key = JSON.stringify(options.map(({ of }) => of(trial)));
    groups.set(key, [...(groups.get(key) ?? []), trial]);
  }
  const rows = [...groups.values()]
    .map((trials) => ({
      first: trials[0],
      scores: trials.map(scoreOf),
      mean: trials.reduce((sum, trial) => sum + scoreOf(trial), 0) / trials.length,
    }))
    .sort((a, b) => b.mean - a.mean);
  if (rows.length === 0) return null;
  return (
    <Card
      flush
      title="Averaged over seeds"
      description="A difference between two rows means little unless it is larger than their ranges."
    >
      <Table
        label="Averaged over seeds"
        rows={rows}
        columns={[
          ...options.map(({ label, of }) => ({
            header: label,
            cell: ({ first }: (typeof rows)[number]) => formatValue(of(first)),
          })),
          { header: "Mean score", hint: SCORE_HINT, numeric: true, cell: ({ mean }) => formatScore(mean, 4) },
          {
            header: "Range",
            numeric: true,
            cell: ({ scores }) =>
              scores.length > 1
                ? `${formatScore(Math.min(...scores), 4)} to ${formatScore(Math.max(...scores), 4)}`
                : NO_VALUE,
          },
          {
            header: "Seeds",
            hint: "Trials that ran to their end",
            numeric: true,
            secondary: true,
            cell: ({ scores }) => scores.length,
          },
        ]}
      />
    </Card>
  );
}
