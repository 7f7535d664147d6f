import type { EventTime } from "@aftershock/report";
import { ChevronLeft, ChevronRight, Maximize2, ZoomIn, ZoomOut } from "lucide-react";
import type { ReactNode } from "react";
import { fromAxis, toAxis } from "../format/times";
import { Button } from "../ui/button";
import { setParams, useParam } from "../ui/url-state";
import type { BrushHandler } from "./brush";

export interface TimeRange {
  from: EventTime;
  to: EventTime;
}

export interface Zoom {
  /** The chosen range, as arguments for the API. Both are undefined until the user zooms. */
  range: Partial<TimeRange>;
  onBrush: BrushHandler;
}

function parseTime(text: string): EventTime | undefined {
  if (text === "") return undefined;
  return Number.isNaN(Number(text)) ? text : Number(text);
}

/** A range of time that is kept in the URL. The server aggregates anew for each, so detail appears on the way in. */
export function useZoom(): Zoom {
  return {
    range: { from: parseTime(useParam("from")), to: parseTime(useParam("to")) },
    onBrush: (from, to) => +to > +from && setParams({ from: fromAxis(from), to: fromAxis(to) }),
  };
}

/** Zooming and panning for those who do not drag. `shown` is what the chart now covers, and `whole` is its limit. */
export function ZoomControls({ zoom, shown, whole }: { zoom: Zoom; shown: TimeRange; whole: TimeRange }): ReactNode {
  const [from, to, start, end] = [shown.from, shown.to, whole.from, whole.to].map((time) => +toAxis(time));
  const onAxis = (value: number) => (typeof shown.from === "string" ? new Date(value) : value);
  function change(factor: number, shift: number) {
    const span = Math.min((to - from) * factor, end - start);
    const left = Math.max(start, Math.min((from + to - span) / 2 + shift * span, end - span));
    zoom.onBrush(onAxis(left), onAxis(left + span));
  }
  return (
    <div className="flex">
      <Button
        variant="quiet"
        icon={ChevronLeft}
        label="Earlier"
        disabled={from <= start}
        onClick={() => change(1, -0.5)}
      />
      <Button variant="quiet" icon={ChevronRight} label="Later" disabled={to >= end} onClick={() => change(1, 0.5)} />
      <Button variant="quiet" icon={ZoomIn} label="Zoom in" onClick={() => change(0.5, 0)} />
      <Button
        variant="quiet"
        icon={ZoomOut}
        label="Zoom out"
        disabled={from <= start && to >= end}
        onClick={() => change(2, 0)}
      />
      <Button
        variant="quiet"
        icon={Maximize2}
        label="Reset zoom"
        disabled={zoom.range.from === undefined}
        onClick={() => setParams({ from: "", to: "" })}
      />
    </div>
  );
}
