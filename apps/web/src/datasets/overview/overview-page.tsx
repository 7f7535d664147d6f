import { completenessViews } from "@aftershock/questions/magnitudes/completeness-views";
import { formatCount, formatWait, plural, timeFormatter } from "@aftershock/report";
import Link from "next/link";
import type { ReactNode } from "react";
import { EndsNotice } from "../../cases/ends-notice";
import { markColors } from "../../charts/mark-colors";
import { useZoom, ZoomControls } from "../../charts/zoom";
import { Comments } from "../../collaboration/comments";
import { AttributesCard } from "../../covariates/attributes-card";
import { formatEventTime, waitBetween } from "../../format/times";
import { Loaded } from "../../graphql/loaded";
import { useData } from "../../graphql/use-data";
import { Columns, Stack } from "../../ui/card";
import { Stats } from "../../ui/figures";
import { useUrlState } from "../../ui/url-state";
import { Views } from "../../views/views";
import { useZone } from "../../zones/zone";
import { type Dataset, DatasetFrame } from "../dataset-frame";
import type { DatasetVersion } from "../dataset-query";
import { SequenceField } from "../sequence-field";
import { EventChart } from "./event-chart";
import { EventMap } from "./event-map";
import { GapChart } from "./gap-chart";
import { MarkTable } from "./mark-table";
import { Provenance } from "./provenance";
import { RateChart } from "./rate-chart";
import { ViewQuery } from "./view-query";

export function DatasetPage(): ReactNode {
  return (
    <DatasetFrame>
      {(dataset) => (
        <>
          <Headline version={dataset.version} />
          {dataset.version.sequenceCount > 1 && <EndsNotice datasetId={dataset.id} />}
          <Charts dataset={dataset} />
          {dataset.version.attributeNames.length > 0 && <AttributesCard versionId={dataset.version.id} />}
          <Columns>
            <Provenance dataset={dataset} />
            {dataset.project && (
              <Stack>
                <Comments on={{ datasetId: dataset.id }} canAdd={dataset.viewerCanEdit} />
              </Stack>
            )}
          </Columns>
        </>
      )}
    </DatasetFrame>
  );
}

function Headline({ version }: { version: DatasetVersion }) {
  const { eventCount, sequenceCount, start, end, ties, marks, clock } = version;
  const zone = useZone();
  const span = start !== null && end !== null ? waitBetween(start, end, clock.unit) : undefined;
  return (
    <Stats
      items={[
        {
          label: "Events",
          value: formatCount(eventCount),
          note: ties > 0 ? `${formatCount(ties)} tied with the one before` : "No ties",
        },
        {
          label: "Sequences",
          value: formatCount(sequenceCount),
          note:
            sequenceCount > 1
              ? `${plural(Math.round(eventCount / sequenceCount), "event")} each on average`
              : "One stream",
        },
        {
          label: "Marks",
          value: formatCount(marks.length),
          note: marks.length > 1 ? "Kinds of event" : "All events are of one kind",
        },
        {
          label: "Span",
          value: formatWait(span, clock.unit),
          note: `${formatEventTime(start, "day", zone)} to ${formatEventTime(end, "day", zone)}`,
        },
      ]}
    />
  );
}

function Charts({ dataset: { id, version } }: { dataset: Dataset }) {
  const [sequence, setSequence] = useUrlState("sequence");
  const zoom = useZoom();
  const zone = useZone();
  // With few events, fine bins would show only noise.
  const bins = Math.min(120, Math.max(20, Math.round(3 * Math.sqrt(version.eventCount))));
  const variables = { versionId: version.id, sequence: sequence || undefined, bins, ...zoom.range };
  const result = useData(ViewQuery, variables, { immutable: true });
  const view = result.data?.datasetVersion.view;
  const timeOf = timeFormatter([view?.start, view?.end], { zone });
  const whole = { from: version.start ?? 0, to: version.end ?? 0 };
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1 print:hidden">
        <SequenceField compact version={version} value={sequence} onChange={setSequence} all="All sequences" />
        <ZoomControls zoom={zoom} shown={view ? { from: view.start, to: view.end } : whole} whole={whole} />
        {view && (
          <p className="text-muted" aria-busy={result.fetching}>
            <Link className="link" href={`/datasets/${id}/events${window.location.search}`}>
              {plural(view.eventCount, "event")}
            </Link>{" "}
            from {timeOf(view.start)} to {timeOf(view.end)}
          </p>
        )}
      </div>
      <Loaded result={result} height={640}>
        {({ datasetVersion }) => {
          const shared = {
            version,
            zone,
            view: datasetVersion.view,
            colors: markColors(version.marks),
            source: result.source,
          };
          return (
            <>
              <RateChart {...shared} onBrush={zoom.onBrush} />
              <EventChart {...shared} onBrush={zoom.onBrush} />
              <EventMap {...shared} />
              <Views views={completenessViews(shared.view.completeness)} source={result.source} />
              {version.marks.length > 1 ? (
                <Columns>
                  <MarkTable {...shared} />
                  <GapChart {...shared} />
                </Columns>
              ) : (
                <GapChart {...shared} />
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}
