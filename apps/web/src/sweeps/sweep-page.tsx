import { formatScore, formatSeconds, NO_VALUE, plural } from "@aftershock/report";
import { Ban } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { NameModelButton } from "../named-models/name-model-button";
import { isActive, StatusBadge } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Columns } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Progress, Stats } from "../ui/figures";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";
import { ScoreChart } from "./score-chart";
import { type Sweep, SweepQuery, settingsOf } from "./sweep";
import { Combinations, Trials } from "./trials";

const SweepUpdated = graphql(`subscription SweepUpdated($id: ID!) { sweepUpdated(id: $id) { status } }`);
const CancelSweep = graphql(`mutation CancelSweep($id: ID!) { cancelSweep(id: $id) { error { message } } }`);

export function SweepPage(): ReactNode {
  const id = useParam("id");
  const result = useData(SweepQuery, { id });
  useLive(SweepUpdated, isActive(result.data?.sweep.status) ? id : undefined, result.refresh);
  return (
    <LoadedPage result={result}>
      {({ sweep }) => (
        <Page
          title={sweep.name}
          project={sweep.project}
          crumbs={[{ label: "Sweeps", href: `/projects/${sweep.project.id}/sweeps` }]}
          badge={<StatusBadge status={sweep.status} />}
          description={<Description {...sweep} />}
          actions={<Actions {...sweep} />}
        >
          {isActive(sweep.status) && (
            <Progress label="Trials that have ended" value={sweep.finishedCount / sweep.trials.length} />
          )}
          <Trouble {...sweep} />
          <Summary {...sweep} />
          <Charts sweep={sweep} source={result.source} />
          <Combinations sweep={sweep} />
          <Trials sweep={sweep} />
        </Page>
      )}
    </LoadedPage>
  );
}

function Description({ strategy, model, datasetVersion: version, concurrency, stopWeakAfter }: Sweep) {
  return (
    <>
      {strategy === "GRID" ? "A grid" : "A random"} search of {model}
      {version && (
        <>
          {" "}
          on{" "}
          <Link className="link" href={`/datasets/${version.dataset.id}`}>
            {version.dataset.name}
          </Link>
          , version {version.number}
        </>
      )}
      , with at most {plural(concurrency, "trial")} at once.
      {stopWeakAfter !== null && ` Weak trials are stopped from epoch ${stopWeakAfter} on.`}
    </>
  );
}

function Actions({ id, status, best, project, viewerCanEdit }: Sweep) {
  return (
    <>
      {viewerCanEdit && isActive(status) && (
        <FormDialog
          danger
          title="Cancel this sweep?"
          description="Trials that have ended stay. The others stop within seconds."
          submit="Cancel the sweep"
          button={{ icon: Ban, children: "Cancel" }}
          onSubmit={() => mutate(CancelSweep, { id })}
        />
      )}
      {best && viewerCanEdit && !isActive(status) && (
        <NameModelButton run={{ id: best.id, project }} label="Name the best" />
      )}
      {best && (
        <LinkButton variant="primary" href={`/runs/${best.id}`}>
          Open the best trial
        </LinkButton>
      )}
    </>
  );
}

function Trouble({ trials }: Sweep) {
  const failed = trials.filter(({ status }) => status === "FAILED");
  const waitingFor = trials.some(({ status }) => status === "RUNNING")
    ? null
    : trials.find((trial) => trial.waitingFor)?.waitingFor;
  return (
    <>
      {waitingFor && <Notice>{waitingFor}</Notice>}
      {failed.length > 0 && (
        <Notice tone="warn" title={`${plural(failed.length, "trial")} failed`}>
          {[...new Set(failed.map(({ error }) => error))].slice(0, 3).join("\n")}
        </Notice>
      )}
    </>
  );
}

function Summary({ trials, finishedCount, best, createdAt, finishedAt }: Sweep) {
  const stopped = trials.filter(({ stoppedEarly }) => stoppedEarly).length;
  return (
    <Stats
      items={[
        {
          label: "Trials ended",
          value: `${finishedCount} of ${trials.length}`,
          note: stopped > 0 && `${stopped} stopped as weak`,
        },
        { label: "Best validation score", value: formatScore(best?.validationLogLikelihood, 4), note: best?.name },
        { label: "Its test score", value: formatScore(best?.testLogLikelihood, 4), note: "log-likelihood per event" },
        {
          label: "Took",
          value: finishedAt ? formatSeconds((Date.parse(finishedAt) - Date.parse(createdAt)) / 1000) : NO_VALUE,
          note: (
            <>
              started <Moment at={createdAt} />
            </>
          ),
        },
      ]}
    />
  );
}

function Charts({ sweep, source }: { sweep: Sweep; source: QuerySource }) {
  const charts = settingsOf(sweep).map((setting) => <ScoreChart key={setting.name} {...{ sweep, setting, source }} />);
  return charts.length > 1 ? <Columns>{charts}</Columns> : charts;
}
