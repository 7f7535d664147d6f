import { addWait, type EventTime } from "@aftershock/report";
import type { ReactNode } from "react";
import { SequenceField } from "../datasets/sequence-field";
import { formatEventTime, waitBetween } from "../format/times";
import type { Run } from "../runs/run-query";
import { Toolbar } from "../ui/card";
import { useUrlState } from "../ui/url-state";
import { TimeInput } from "../zones/time-input";
import { useZone } from "../zones/zone";

type Version = NonNullable<Run["datasetVersion"]>;

/** The choice of sequence, kept in the address. It is left out where there is only one. */
export function SequenceChoice({ version }: { version: Version }): ReactNode {
  const [sequence, setSequence] = useUrlState("sequence");
  if (version.sequenceCount < 2) return null;
  return (
    <Toolbar>
      <SequenceField compact version={version} value={sequence} onChange={setSequence} all="The last sequence" />
    </Toolbar>
  );
}

/** The field `at`, for the moment to stand at. */
export function StandAt({ version, initial }: { version: Version; initial?: EventTime }): ReactNode {
  const zone = useZone();
  const range = `${formatEventTime(version.start, "day", zone)} to ${formatEventTime(version.end, "day", zone)}`;
  return (
    <TimeInput
      isDate={version.clock.isDate}
      name="at"
      label="Stand at"
      hint={`Later events are hidden from the model and shown as what happened. The data run from ${range}.`}
      placeholder="The last event"
      initial={initial}
    />
  );
}

/** A round horizon that holds some tens of events, and the start that leaves the data's last such stretch to compare with. */
export function suggestedHorizon({ start, end, clock, eventCount, sequenceCount }: Version): {
  horizon: number;
  at?: EventTime;
} {
  if (start === null || end === null) return { horizon: 1 };
  const span = waitBetween(start, end, clock.unit);
  const horizon = Number((span * Math.min(0.25, (40 * sequenceCount) / eventCount)).toPrecision(1)) || 1;
  const at = addWait(end, -horizon, clock.unit);
  return {
    horizon,
    at:
      sequenceCount > 1 && clock.isDate
        ? undefined
        : typeof at === "number"
          ? Number(at.toFixed(Math.max(0, 1 - Math.floor(Math.log10(horizon)))))
          : `${at.slice(0, 16)}:00.000Z`,
  };
}
