import { type FactsView, type NoteView, plural, renderPhrase, type View } from "@aftershock/report";
import type { ReactNode } from "react";
import { Frameless } from "../ui/card";
import { ViewBlock } from "../views/views";
import { useZone } from "../zones/zone";

/** Views inside a panel: with no cards of their own, and with their warnings in small type at the foot. */
export function PanelViews({ views }: { views: readonly View[] }): ReactNode {
  const zone = useZone();
  const firstDrawn = views.findIndex(({ kind }) => kind !== "note");
  const isFootnote = (view: View, place: number): view is NoteView =>
    view.kind === "note" && view.tone === "warning" && firstDrawn >= 0 && place > firstDrawn;
  const footnotes = [...new Set(views.filter(isFootnote).map(({ text }) => renderPhrase(text, { zone })))];
  const showsTitles = new Set(views.flatMap((view) => ("id" in view ? view.title : []))).size > 1;
  return (
    <Frameless value={{ showsTitles }}>
      {views.map((view, place) => {
        if (isFootnote(view, place)) return null;
        if (view.kind === "facts" && view.headline) return <Headline key={place} view={view} />;
        return <ViewBlock key={place} view={view} />;
      })}
      {footnotes.length > 0 && (
        <details className="text-warn text-xs" open={footnotes.length === 1}>
          <summary className="w-fit rounded font-medium">{plural(footnotes.length, "caution")}</summary>
          {footnotes.map((text) => (
            <p key={text} className="mt-1 text-muted">
              {text}
            </p>
          ))}
        </details>
      )}
    </Frameless>
  );
}

function Headline({ view }: { view: FactsView }) {
  const zone = useZone();
  return (
    <dl className="grid grid-cols-[repeat(auto-fit,minmax(8.5rem,1fr))] gap-x-6 gap-y-3">
      {view.facts.map(({ label, value, note }) => (
        <div key={label} className="min-w-0">
          <dt className="text-muted">{label}</dt>
          <dd className="font-semibold text-xl tabular-nums tracking-tight sm:text-2xl">
            {renderPhrase(value, { zone })}
          </dd>
          {note && <dd className="text-muted text-xs">{renderPhrase(note, { zone })}</dd>}
        </div>
      ))}
    </dl>
  );
}
