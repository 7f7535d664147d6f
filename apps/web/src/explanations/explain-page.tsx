import { plural } from "@aftershock/report";
import { DatabaseZap, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useZoom } from "../charts/zoom";
import { SequenceField } from "../datasets/sequence-field";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { type Run, RunFrame } from "../runs/run-frame";
import { Button } from "../ui/button";
import { Card, Columns, Toolbar } from "../ui/card";
import { Checkbox, Select } from "../ui/field";
import { Empty, Notice, Warnings } from "../ui/states";
import { setParams, useParam, useUrlState } from "../ui/url-state";
import { AttributionCard } from "./attribution-card";
import { CatalogueMenu } from "./catalogue-menu";
import { CouplingChart, NoCoupling } from "./coupling-chart";
import { EventTable } from "./event-table";
import { InfluenceChart } from "./influence-chart";
import { IntensityChart } from "./intensity-chart";
import { MarkInfluenceChart } from "./mark-influence-chart";
import { AttributionQuery, type Explanation, ExplanationQuery, GroupQuery, type RangeVariables } from "./queries";
import { useSelection } from "./selection";
import { SequenceOverview } from "./sequence-overview";
import { seriesChoices, seriesOf } from "./series";
import { Timeline } from "./timeline";

/** The events explained at once: few enough to tell apart at first, and more in a range that the user chose. */
const MOST_EVENTS = { opening: 100, chosen: 500 };

export function ExplainPage(): ReactNode {
  return (
    <RunFrame>
      {(run) =>
        run.datasetVersion ? (
          <Explorer run={run} version={run.datasetVersion} />
        ) : (
          <Card>
            <Empty icon={DatabaseZap} title="This run's dataset is gone">
              An explanation needs its events.
            </Empty>
          </Card>
        )
      }
    </RunFrame>
  );
}

function Explorer({ run, version }: { run: Run; version: NonNullable<Run["datasetVersion"]> }) {
  const {
    range: { from, to },
  } = useZoom();
  const sequence = useParam("sequence") || undefined;
  const limit = from === undefined ? MOST_EVENTS.opening : MOST_EVENTS.chosen;
  const range = { id: run.id, sequence, start: from, end: to, limit };
  const result = useData(ExplanationQuery, range, { immutable: true });
  const marks = result.data?.run.explanation.marks ?? [];
  const [shown, show] = useUrlState("show");
  const selection = useSelection();
  const leftOut = [
    { value: "", label: "Leave out a mark…" },
    ...marks.map((mark) => ({ value: mark, label: `Without ${mark}` })),
  ];
  return (
    <>
      <Notice>
        This page describes the model, not causes: it shows which earlier events the model's own predictions rest on.
      </Notice>
      <Toolbar>
        <SequenceField
          compact
          version={version}
          value={sequence ?? result.data?.run.explanation.sequence ?? ""}
          onChange={(picked) => setParams({ sequence: picked, from: "", to: "", events: "" })}
        />
        {marks.length > 1 && (
          <>
            <Select
              compact
              label="Intensity of"
              choices={seriesChoices(marks)}
              value={shown}
              onChange={(event) => show(event.target.value)}
            />
            <Select
              compact
              label="Mark to leave out"
              choices={leftOut}
              value={selection.mark ?? ""}
              onChange={(event) => selection.setMark(event.target.value)}
            />
          </>
        )}
        <div className="md:ml-auto">
          <CatalogueMenu id={run.id} />
        </div>
      </Toolbar>
      <Loaded result={result} height={480}>
        {(data) => (
          <div aria-busy={result.fetching} className="flex flex-col gap-4 transition-opacity aria-busy:opacity-60">
            <Views
              {...{ range, shown }}
              versionId={version.id}
              explanation={data.run.explanation}
              isStale={result.fetching}
              isLinear={run.answers.includes("decluster")}
            />
          </div>
        )}
      </Loaded>
    </>
  );
}

interface ViewsProps {
  range: RangeVariables;
  versionId: string;
  explanation: Explanation;
  /** Whether `explanation` is still that of the range before. */
  isStale: boolean;
  shown: string;
  isLinear: boolean;
}

function Views({ range, versionId, explanation, isStale, shown, isLinear }: ViewsProps) {
  const { events, marks, clock } = explanation;
  const zoom = useZoom();
  const selection = useSelection();
  const [isAdding, setIsAdding] = useState(false);
  const members = selection.mark === undefined ? { events: selection.events } : { marks: [selection.mark] };
  const traced = useData(GroupQuery, { ...range, ...members }, { immutable: true, pause: selection.isEmpty });
  const focus = { id: range.id, sequence: range.sequence, index: selection.focus ?? 0 };
  const attributed = useData(AttributionQuery, focus, { immutable: true, pause: selection.focus === undefined });
  const attribution = attributed.data?.run.explanation.attribution;
  const hasGroup = !selection.isEmpty && !isStale && !traced.fetching;
  const series = seriesOf(marks, shown);
  return (
    <>
      <IntensityChart
        {...{ explanation, series, zoom }}
        group={hasGroup ? traced.data?.run.explanation.group : undefined}
        source={{ document: ExplanationQuery, variables: range }}
      >
        <Timeline
          {...{ explanation, selection, isAdding, zoom }}
          attribution={attribution?.index === selection.focus ? attribution : undefined}
        />
        <div className="flex min-h-8 flex-wrap items-center justify-between gap-x-6 gap-y-2">
          <p className="text-muted text-xs">
            Larger dots have more influence.
            {isLinear && " Hollow ones were probably triggered, and filled ones are background."}
          </p>
          <div className="flex items-center gap-3 print:hidden">
            {!selection.isEmpty && (
              <Button icon={X} onClick={() => selection.set([])}>
                {selection.mark === undefined
                  ? `Unselect ${plural(selection.events.length, "event")}`
                  : "Unselect the mark"}
              </Button>
            )}
            <Checkbox
              label="Select several"
              title="Or hold Shift as you click"
              checked={isAdding}
              onChange={(event) => setIsAdding(event.target.checked)}
            />
          </div>
        </div>
        <SequenceOverview {...{ versionId, explanation, zoom }} />
      </IntensityChart>
      {!selection.isEmpty && (
        <div
          aria-busy={traced.fetching || attributed.fetching}
          className={`grid grid-cols-1 gap-4 ${selection.focus === undefined ? "" : "lg:grid-cols-2"}`}
        >
          {selection.focus !== undefined && (
            <Loaded result={attributed} height={340}>
              {({ run }) => (
                <AttributionCard
                  attribution={run.explanation.attribution}
                  unit={clock.unit}
                  source={attributed.source}
                />
              )}
            </Loaded>
          )}
          <Loaded result={traced} height={340}>
            {({ run }) => (
              <InfluenceChart
                {...{ series, isLinear }}
                traced={run.explanation}
                unit={clock.unit}
                source={traced.source}
              />
            )}
          </Loaded>
        </div>
      )}
      <EventTable {...{ events, selection, isLinear }} />
      <Warnings warnings={explanation.warnings} />
      <Columns>
        {isLinear ? <NoCoupling /> : <CouplingChart {...{ range, events, isStale }} selected={selection.events} />}
        <MarkInfluenceChart id={range.id} />
      </Columns>
    </>
  );
}
