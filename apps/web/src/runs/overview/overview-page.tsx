import { fitHeadline } from "@aftershock/questions/fit/views";
import { formatCount } from "@aftershock/report";
import type { ReactNode } from "react";
import { Comments } from "../../collaboration/comments";
import { isActive } from "../../ui/badge";
import { Card, Columns, Stack } from "../../ui/card";
import { Progress } from "../../ui/figures";
import { Notice, Warnings } from "../../ui/states";
import { ViewBlock } from "../../views/views";
import { type Run, RunFrame } from "../run-frame";
import { WithFit } from "../with-fit";
import { About, Options } from "./about";
import { FitResults } from "./fit-results";
import { Intensity } from "./intensity";
import { LearningCurve } from "./learning-curve";

export function OverviewPage(): ReactNode {
  return (
    <RunFrame unfinished>
      {(run) => {
        const isFitted = run.status === "SUCCEEDED";
        return (
          <>
            <Standing run={run} />
            {isFitted && (
              <WithFit runId={run.id} height={94}>
                {(fit) => <ViewBlock view={fitHeadline(fit)} />}
              </WithFit>
            )}
            <Warnings warnings={run.warnings} />
            <Columns aside>
              <Stack>
                <LearningCurve run={run} />
                {isFitted && run.datasetVersion && <Intensity run={run} version={run.datasetVersion} />}
              </Stack>
              <Stack>
                <About run={run} />
                <Options run={run} />
                <Comments on={{ runId: run.id }} canAdd={run.viewerCanEdit} />
              </Stack>
            </Columns>
            {isFitted && <WithFit runId={run.id}>{(fit, source) => <FitResults fit={fit} source={source} />}</WithFit>}
          </>
        );
      }}
    </RunFrame>
  );
}

/** How far a run has come, or why it came no further. */
function Standing({ run }: { run: Run }) {
  const { status, epoch, maxEpochs, stage, waitingFor } = run;
  if (status === "FAILED")
    return (
      <Notice tone="bad" title="The run failed">
        {run.error}
      </Notice>
    );
  if (status === "CANCELLED") {
    return (
      <Notice>
        {run.stoppedEarly
          ? "Its sweep stopped this run early, because others were doing better."
          : "This run was stopped before it had a model."}
      </Notice>
    );
  }
  if (!isActive(status)) return null;
  const start = status === "QUEUED" ? "Waiting for a worker" : "Preparing the events";
  const training = `Epoch ${formatCount(epoch)}${maxEpochs ? ` of at most ${formatCount(maxEpochs)}` : ""}`;
  return (
    <Card>
      <div className="flex flex-wrap justify-between gap-x-4 pt-1">
        <p className="font-medium tabular-nums">
          {waitingFor ?? [epoch > 0 ? training : start, stage].filter(Boolean).join(" · ")}
        </p>
        <p className="text-muted">You can leave this page. The run goes on.</p>
      </div>
      <Progress label="Training" value={epoch > 0 && maxEpochs ? epoch / maxEpochs : undefined} />
    </Card>
  );
}
