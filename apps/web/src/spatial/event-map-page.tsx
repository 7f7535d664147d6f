import { addWait, formatCount, REFERENCE_COLOR } from "@aftershock/report";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useMemo, useState } from "react";
import { MapChart } from "../charts/map-chart";
import { markColors } from "../charts/mark-colors";
import { DatasetFrame } from "../datasets/dataset-frame";
import { SequenceField } from "../datasets/sequence-field";
import { formatEventTime, waitBetween } from "../format/times";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { Toolbar } from "../ui/card";
import { Select } from "../ui/field";
import { useUrlState } from "../ui/url-state";
import { useZone } from "../zones/zone";
import { Player } from "./player";
import { boundsOf, gathered, PIXEL_RADII, radiusByMagnitude } from "./positions";

const EventMapQuery = graphql(`
  query EventMap($id: ID!, $sequence: String) {
    datasetVersion(id: $id) {
      marks { name count }
      clock { unit }
      space { kind dimensions }
      view(sequence: $sequence, maxEvents: 5000, bins: 1, gridSize: 1) { start end eventCount sample { time mark x y magnitude } }
    }
  }
`);

type Version = ResultOf<typeof EventMapQuery>["datasetVersion"];

const STOPS = 100;
/** How many stops of the slider an event stays in colour for. */
const TRAILS = [
  { value: "100", label: "All so far" },
  { value: "10", label: "The last tenth" },
  { value: "2", label: "The last fiftieth" },
];

/** A version's events on a map, with a slider that moves through their time. */
export function EventMapPage(): ReactNode {
  return <DatasetFrame>{({ version }) => <EventMap version={version} />}</DatasetFrame>;
}

function EventMap({ version }: { version: { id: string; sequenceCount: number } }) {
  const [sequence, setSequence] = useUrlState("sequence");
  const [trail, setTrail] = useUrlState("trail", TRAILS[0].value);
  const result = useData(EventMapQuery, { id: version.id, sequence: sequence || undefined }, { immutable: true });
  return (
    <>
      <Toolbar>
        <SequenceField compact version={version} value={sequence} onChange={setSequence} all="All sequences" />
        <Select
          compact
          label="Events in colour"
          choices={TRAILS}
          value={trail}
          onChange={(event) => setTrail(event.target.value)}
        />
      </Toolbar>
      <Loaded result={result} height={520}>
        {({ datasetVersion }) => (
          <Timeline version={datasetVersion} trail={Number(trail) || STOPS} source={result.source} />
        )}
      </Loaded>
    </>
  );
}

function Timeline({ version, trail, source }: { version: Version; trail: number; source: QuerySource }) {
  const { view, clock, space } = version;
  const [stop, setStop] = useState(STOPS);
  const zone = useZone();
  const geographic = space?.kind === "geographic";
  const span = waitBetween(view.start, view.end, clock.unit);
  const { marks } = version;
  const { colorOf, legend } = markColors(marks, "dot");
  const { events, bounds, radius } = useMemo(() => {
    const placed = view.sample.flatMap(({ x, y, ...event }) =>
      x === null
        ? []
        : {
            ...event,
            x,
            y: y ?? 0,
            stop: span > 0 ? Math.min(STOPS, (STOPS * waitBetween(view.start, event.time, clock.unit)) / span) : 0,
          },
    );
    const events = gathered(placed, geographic);
    return { events, bounds: boundsOf(events), radius: radiusByMagnitude(events) };
  }, [view, span, clock.unit, geographic]);
  const earlier = events.filter((event) => event.stop < stop - trail);
  const recent = events.filter((event) => event.stop >= stop - trail && event.stop <= stop);
  const thinned =
    view.eventCount > view.sample.length
      ? ` It shows ${formatCount(view.sample.length)} of the ${formatCount(view.eventCount)}, evenly picked.`
      : "";
  const title = ({ time, mark, magnitude }: (typeof events)[number]) =>
    [formatEventTime(time, "minute", zone), marks.length > 1 && mark, magnitude !== null && `Magnitude ${magnitude}`]
      .filter(Boolean)
      .join("\n");
  return (
    <MapChart
      title="Events over time"
      description={`The events up to the slider's time.${thinned}`}
      height={520}
      bounds={bounds}
      geographic={geographic}
      legend={marks.length > 1 ? legend : []}
      rows={events.map(({ time, mark, x, y, magnitude }) => ({ time, mark, x, y, magnitude }))}
      source={source}
      empty="No event has coordinates"
      layers={() => ({
        r: PIXEL_RADII,
        color: { type: "identity" },
        marks: [
          Plot.dot(earlier, { x: "x", y: "y", r: 1.2, fill: REFERENCE_COLOR, fillOpacity: 0.4 }),
          Plot.dot(recent, { x: "x", y: "y", r: radius, fill: ({ mark }) => colorOf(mark), fillOpacity: 0.55 }),
          Plot.tip(recent, Plot.pointer({ x: "x", y: "y", title })),
        ],
      })}
    >
      <Player
        label="Time"
        last={STOPS}
        value={stop}
        seconds={12}
        onChange={setStop}
        text={`Until ${formatEventTime(addWait(view.start, (span * stop) / STOPS, clock.unit), "minute", zone)}`}
      />
    </MapChart>
  );
}
