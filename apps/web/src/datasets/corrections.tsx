import { type EventTime, plural } from "@aftershock/report";
import { CalendarDays, Eraser, Undo2 } from "lucide-react";
import Router from "next/router";
import { type ReactNode, useState } from "react";
import { formatExactTime } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { FormDialog } from "../ui/dialog";
import { Checkbox, Input, TextArea } from "../ui/field";
import type { FormValues } from "../ui/form";
import { toast } from "../ui/toast";
import { TimeInput } from "../zones/time-input";
import { ZoneField, zoneMeant } from "../zones/zone-field";
import type { Dataset, ReadReport } from "./dataset-query";

const RemoveEvents = graphql(`
  mutation RemoveEvents($datasetId: ID!, $start: EventTime, $end: EventTime, $sequence: String) {
    removeEvents(datasetId: $datasetId, start: $start, end: $end, sequence: $sequence) {
      removedEvents warnings version { number } error { message }
    }
  }
`);
const RevertDataset = graphql(`
  mutation RevertDataset($datasetId: ID!, $version: Int!) {
    revertDataset(datasetId: $datasetId, version: $version) { version { number } error { message } }
  }
`);
const SetCalendar = graphql(`
  mutation SetCalendar($datasetId: ID!, $timezone: String, $keepLocalTimes: Boolean, $holidays: String, $unobserved: [String!]) {
    setDatasetCalendar(
      datasetId: $datasetId, timezone: $timezone, keepLocalTimes: $keepLocalTimes, holidays: $holidays, unobserved: $unobserved
    ) { version { number } error { message } }
  }
`);

/** Corrections apply to the newest version, so they are offered on that alone. */
export function canCorrect({ viewerCanEdit, version, versionCount }: Dataset): boolean {
  return viewerCanEdit && version.number === versionCount;
}

export interface RemoveEventsProps {
  dataset: Dataset;
  /** What the page shows, which the form begins with. */
  shown?: { from?: EventTime; to?: EventTime; sequence?: string };
}

export function RemoveEventsButton({ dataset: { id, version }, shown = {} }: RemoveEventsProps): ReactNode {
  async function remove(values: FormValues) {
    const span = {
      start: values.optional("start"),
      end: values.optional("end"),
      sequence: values.optional("sequence"),
    };
    if ((span.start ?? span.end) === undefined) throw new Error("Give the first time to remove, the last, or both.");
    const removed = await mutate(RemoveEvents, { datasetId: id, ...span });
    if (removed.removedEvents === 0) throw new Error(removed.warnings.join(" "));
    toast(`Removed ${plural(removed.removedEvents, "event")}, as version ${removed.version.number}.`);
    await Router.push(`/datasets/${id}`);
  }
  const { isDate } = version.clock;
  return (
    <FormDialog
      button={{ icon: Eraser, children: "Remove events" }}
      title="Remove a span of events"
      description="This makes a new version. Earlier versions keep the events, and can be restored."
      submit="Remove"
      danger
      onSubmit={remove}
    >
      <TimeInput label="From" name="start" isDate={isDate} initial={shown.from} placeholder="The first event" />
      <TimeInput
        label="Up to"
        name="end"
        isDate={isDate}
        initial={shown.to}
        placeholder="The last event"
        hint="Both ends are included."
      />
      {version.sequenceCount > 1 && (
        <Input label="Only in the sequence" name="sequence" defaultValue={shown.sequence} placeholder="All sequences" />
      )}
    </FormDialog>
  );
}

export interface RestoreVersionProps {
  datasetId: string;
  number: number;
  /** Shows words beside the icon. */
  spelled?: boolean;
}

export function RestoreVersionButton({ datasetId, number, spelled }: RestoreVersionProps): ReactNode {
  async function restore() {
    const { version } = await mutate(RevertDataset, { datasetId, version: number });
    toast(`Version ${number} is restored, as version ${version.number}.`);
  }
  return (
    <FormDialog
      button={
        spelled
          ? { icon: Undo2, children: "Restore" }
          : { variant: "quiet", icon: Undo2, label: `Restore version ${number}` }
      }
      title={`Restore version ${number}?`}
      description="This makes a new version with its events and its calendar. The versions in between stay, with their runs."
      submit="Restore"
      onSubmit={restore}
    />
  );
}

export function CalendarButton({ dataset }: { dataset: Dataset }): ReactNode {
  const { id, version } = dataset;
  const { isDate, zone, holidays } = version.clock;
  const spans = version.unobserved
    .map(({ start, end }) => [start, end].map((time) => formatExactTime(time, zone ?? "UTC")).join(".."))
    .join("\n");
  async function save(values: FormValues) {
    const timezone = zoneMeant(values.text("timezone")) || "UTC";
    const region = values.optional("holidays");
    const lines = values.text("unobserved").replaceAll("\r", "").trim();
    const keepLocalTimes = values.checked("keepLocalTimes");
    const changed = await mutate(SetCalendar, {
      datasetId: id,
      timezone: isDate && (timezone !== zone || keepLocalTimes) ? timezone : undefined,
      keepLocalTimes,
      holidays: isDate && region !== (holidays ?? undefined) ? (region ?? "none") : undefined,
      unobserved:
        lines === spans
          ? undefined
          : lines
              .replaceAll("−", "-")
              .split("\n")
              .filter((line) => line.trim()),
    });
    const { number } = changed.version;
    toast(number === version.number ? "Nothing was changed." : `The calendar is set, as version ${number}.`);
  }
  return (
    <FormDialog
      button={{ icon: CalendarDays, children: "Calendar" }}
      title="The dataset's calendar"
      description="Forecasts and models use it, so a change makes a new version."
      submit="Save"
      onSubmit={save}
    >
      {isDate && <ZoneFields dataset={dataset} />}
      {isDate && (
        <Input
          label="Holidays"
          name="holidays"
          defaultValue={holidays ?? ""}
          hint="Whose public holidays apply, such as IT or CA-ON."
        />
      )}
      <TextArea
        label="Unobserved spans"
        name="unobserved"
        defaultValue={spans}
        hint={`When nothing was recorded, one a line, such as ${isDate ? "2024-03-01..2024-03-08, in the zone above" : "10..12.5"}. The end is not part of a span. Events in one are removed.`}
      />
    </FormDialog>
  );
}

function ZoneFields({ dataset: { version, first } }: { dataset: Dataset }) {
  const [typed, setTyped] = useState(version.clock.zone ?? "");
  const hasLocalTimes = (first.readReport as ReadReport | null)?.settings?.timezone !== undefined;
  return (
    <>
      <ZoneField
        name="timezone"
        value={typed}
        onChange={setTyped}
        placeholder="UTC"
        hint="Type a city, such as Toronto."
      />
      {hasLocalTimes && (
        <Checkbox
          label="The file's clock times are in this zone"
          name="keepLocalTimes"
          hint="Its times had no offset. Tick this if they were read in the wrong zone: every event moves so that it shows the time that the file gave."
        />
      )}
    </>
  );
}
