import { Hourglass } from "lucide-react";
import type { ReactNode } from "react";
import { Tags } from "../collaboration/labels";
import { TrashedNotice } from "../collaboration/trash-actions";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { isActive, StatusBadge } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Page } from "../ui/page";
import { Empty } from "../ui/states";
import { useParam } from "../ui/url-state";
import { RunActions } from "./run-actions";
import { type Run, RunQuery } from "./run-query";
import { RUN_TABS } from "./run-tabs";

export type { Run };

const RunUpdated = graphql(`subscription RunUpdated($id: ID!) { runUpdated(id: $id) { id } }`);

export interface RunFrameProps {
  /** Shows the page whatever the run's status. Otherwise `children` is called only once there is a fitted model. */
  unfinished?: boolean;
  children: (run: Run) => ReactNode;
}

/** The header and tabs of the pages under /runs/ID. It follows the run for as long as that is under way. */
export function RunFrame({ unfinished, children }: RunFrameProps): ReactNode {
  const id = useParam("id");
  const result = useData(RunQuery, { id }, { pollWhile: ({ run }) => isActive(run.status) });
  useLive(RunUpdated, isActive(result.data?.run.status) ? id : undefined, result.refresh);
  const answers = result.data?.run.answers ?? [];
  const tabs = RUN_TABS.filter(
    ({ needs, needsEnds }) => (!needs || answers.includes(needs)) && (!needsEnds || result.data?.run.ends),
  ).map(({ path, label }) => ({
    label,
    href: `/runs/${id}/${path}`,
  }));
  return (
    <LoadedPage result={result}>
      {({ run }) => (
        <Page
          title={run.name}
          project={run.project}
          zone={run.dataset?.zone}
          crumbs={[{ label: "Runs", href: `/projects/${run.project.id}/runs` }]}
          badge={
            <>
              <StatusBadge status={run.status} />
              <Tags tags={run.tags} />
            </>
          }
          description={run.description}
          actions={<RunActions run={run} />}
          tabs={[{ label: "Overview", href: `/runs/${id}` }, ...(run.status === "SUCCEEDED" ? tabs : [])]}
        >
          {run.trashedAt && <TrashedNotice kind="run" id={id} canRestore={run.viewerCanRestore} />}
          {unfinished || run.status === "SUCCEEDED" ? children(run) : <NoModel run={run} />}
        </Page>
      )}
    </LoadedPage>
  );
}

function NoModel({ run }: { run: Run }) {
  return (
    <Card>
      <Empty
        icon={Hourglass}
        title={isActive(run.status) ? "The model is not fitted yet" : "This run has no model"}
        action={<LinkButton href={`/runs/${run.id}`}>Go to the overview</LinkButton>}
      >
        {isActive(run.status) ? "This page fills in when the run ends." : "It ended before it had fitted one."}
      </Empty>
    </Card>
  );
}
