import { formatCount, formatNumber, formatPercent, formatWait } from "@aftershock/report";
import { Pause, Pencil, Play, Trash2, Zap } from "lucide-react";
import Link from "next/link";
import Router from "next/router";
import type { ReactNode } from "react";
import { RemovalButton } from "../collaboration/dependents";
import { mutate, refreshQueries } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { Badge, isActive } from "../ui/badge";
import { Button, LinkButton } from "../ui/button";
import { Card, Columns, Stack } from "../ui/card";
import { Facts } from "../ui/figures";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Firings } from "./firings";
import { GainChart } from "./gain-chart";
import { type Schedule, ScheduleQuery, UpdateSchedule } from "./schedule";
import { ScheduleRecord } from "./schedule-record";
import { describeTiming } from "./timing";

const ScheduleUpdated = graphql(`subscription ScheduleUpdated($id: ID!) { scheduleUpdated(id: $id) { id } }`);
const RunScheduleNow = graphql(`mutation RunScheduleNow($id: ID!) { runScheduleNow(id: $id) { error { message } } }`);
const DeleteSchedule = graphql(`mutation DeleteSchedule($id: ID!) { deleteSchedule(id: $id) { error { message } } }`);

export function SchedulePage(): ReactNode {
  const id = useParam("id");
  const result = useData(ScheduleQuery, { id }, { pollWhile: ({ schedule }) => isActive(schedule.lastFiring?.status) });
  useLive(ScheduleUpdated, result.data && id, refreshQueries);
  return (
    <LoadedPage result={result}>
      {({ schedule }) => (
        <Page
          title={schedule.name}
          project={schedule.project}
          crumbs={[{ label: "Schedules", href: `/projects/${schedule.project.id}/schedules` }]}
          badge={schedule.paused && <Badge tone="warn">Paused</Badge>}
          description={`${describeTiming(schedule)}. A firing with nothing to do is skipped, and two never overlap.`}
          zone={schedule.dataset?.zone}
          actions={schedule.viewerCanEdit && <Actions {...schedule} />}
        >
          {schedule.lastFiring?.run?.waitingFor && <Notice>{schedule.lastFiring.run.waitingFor}</Notice>}
          {schedule.obstacle && <Notice tone="warn">This schedule cannot fire. {schedule.obstacle}</Notice>}
          {schedule.lastFiring?.silentSince && <Notice tone="warn">{schedule.lastFiring.message}</Notice>}
          <Columns aside>
            <Stack>
              <ScheduleRecord id={schedule.id} forecasts={schedule.forecast !== null} />
              <GainChart scheduleId={schedule.id} />
              <Firings scheduleId={schedule.id} />
            </Stack>
            <Stack>
              <Tasks {...schedule} />
              <NextFirings {...schedule} />
            </Stack>
          </Columns>
        </Page>
      )}
    </LoadedPage>
  );
}

function Actions({ id, paused, project, lastFiring }: Schedule) {
  async function remove() {
    await mutate(DeleteSchedule, { id }, { refresh: false });
    await Router.push(`/projects/${project.id}/schedules`);
  }
  return (
    <>
      <Button
        variant="primary"
        icon={Zap}
        disabled={isActive(lastFiring?.status)}
        onClick={() => mutate(RunScheduleNow, { id })}
      >
        Run now
      </Button>
      <Button icon={paused ? Play : Pause} onClick={() => mutate(UpdateSchedule, { id, paused: !paused })}>
        {paused ? "Resume" : "Pause"}
      </Button>
      <LinkButton icon={Pencil} href={`/schedules/${id}/edit`}>
        Edit
      </LinkButton>
      <RemovalButton
        subject={{ kind: "schedule", id }}
        title="Delete this schedule?"
        description="Its record of forecasts goes too, and a firing that is under way is cancelled. Its runs, results and named model stay."
        submit="Delete"
        button={{ icon: Trash2, label: "Delete schedule" }}
        onRemove={remove}
      />
    </>
  );
}

function Tasks({ dataset, namedModel, retrain, forecast, changePoints }: Schedule) {
  const { horizon } = (forecast ?? {}) as { horizon?: number };
  const { method } = (changePoints ?? {}) as { method?: string };
  return (
    <Card title="What it does">
      <Facts
        items={[
          {
            label: "Follows",
            value: dataset ? (
              <Link className="link" href={`/datasets/${dataset.id}`}>
                {dataset.name}
              </Link>
            ) : (
              "A dataset that is no longer shared"
            ),
          },
          {
            label: "Named model",
            value: namedModel && (
              <Link className="link" href={`/models/${namedModel.id}`}>
                {namedModel.name}
              </Link>
            ),
          },
          { label: "Current version", value: namedModel && (namedModel.current?.number ?? "None yet") },
          {
            label: "Retrains",
            value:
              retrain &&
              `${retrain.model}, from ${retrain.warmStart ? "the current model" : "scratch"}${retrain.refit ? ", then refitted to all events" : ""}`,
          },
          { label: "New events needed", value: retrain && formatCount(retrain.minimumNewEvents) },
          { label: "Of which held out", value: retrain && formatPercent(retrain.holdoutShare) },
          { label: "Promotes by", value: retrain?.promoteBy.toLowerCase() },
          { label: "Gain needed", value: retrain?.minimumGain ? gainOf(retrain) : null },
          { label: "Forecasts", value: horizon && `${formatWait(horizon, dataset?.version.clock.unit)} ahead` },
          { label: "Finds change points", value: changePoints ? `with ${method ?? "auto"}` : null },
        ]}
      />
    </Card>
  );
}

function gainOf({ promoteBy, minimumGain }: NonNullable<Schedule["retrain"]>): string {
  return promoteBy === "BACKTEST"
    ? `${formatPercent(minimumGain)} of the error`
    : `${formatNumber(minimumGain)} nats per event`;
}

function NextFirings({ nextFirings, paused, obstacle, timeZone }: Schedule) {
  const format = new Intl.DateTimeFormat("en-GB", {
    timeZone,
    weekday: "short",
    day: "numeric",
    month: "short",
    hour: "2-digit",
    minute: "2-digit",
    second: nextFirings.some((time) => Date.parse(time) % 60_000 > 0) ? "2-digit" : undefined,
  });
  return (
    <Card
      title="Next firings"
      description={obstacle ? `None. ${obstacle}` : paused ? "None while it is paused." : `Times in ${timeZone}.`}
    >
      {nextFirings.length > 0 && (
        <Facts
          items={nextFirings.map((time) => ({ label: format.format(new Date(time)), value: <Moment at={time} /> }))}
        />
      )}
    </Card>
  );
}
