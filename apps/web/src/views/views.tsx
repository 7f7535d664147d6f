import {
  type FactsView,
  flattenViews,
  type ListView,
  renderPhrase,
  renderPhrases,
  shortText,
  type View,
} from "@aftershock/report";
import type { ReactNode } from "react";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { Card } from "../ui/card";
import { Facts, Stats } from "../ui/figures";
import { Notice } from "../ui/states";
import { useZone } from "../zones/zone";
import { FigureCard } from "./figure-card";
import { MapFigure } from "./map-figure";
import { TableCard } from "./table-card";

export interface ViewsProps {
  views: readonly View[];
  /** The query that fetched the result, which each card then offers to show. */
  source?: QuerySource;
  /** Inputs to put in the header of a table or a figure, by its id. */
  controls?: Readonly<Record<string, ReactNode>>;
}

/** A result's views as the blocks of a page. Dates are in the page's zone, which `Page` names when it is given one. */
export function Views({ views, ...shared }: ViewsProps): ReactNode {
  return views.map((view, place) => <ViewBlock key={place} view={view} {...shared} />);
}

export function ViewBlock({ view, source, controls }: Omit<ViewsProps, "views"> & { view: View }): ReactNode {
  const zone = useZone();
  switch (view.kind) {
    case "note": {
      const text = renderPhrase(view.text, { zone });
      if (view.tone === "warning") return <Notice tone="warn">{text}</Notice>;
      return <p className="max-w-3xl whitespace-pre-line">{text}</p>;
    }
    case "list":
      return <ListCard list={view} source={source} />;
    case "facts":
      return <FactsCard view={view} />;
    case "table":
      return <TableCard table={view} source={source} controls={controls?.[view.id]} />;
    case "figure":
      if (view.map) return <MapFigure figure={view} />;
      return <FigureCard figure={view} source={source} controls={controls?.[view.id]} />;
    case "section":
      if (flattenViews(view.views).length === 0) return null;
      return (
        <>
          <h2 className="mt-3 -mb-1 break-after-avoid font-semibold text-lg tracking-tight">{shortText(view.title)}</h2>
          <Views views={view.views} source={source} controls={controls} />
        </>
      );
  }
}

function ListCard({ list, source }: { list: ListView; source?: QuerySource }) {
  const zone = useZone();
  const items = new Set(renderPhrases(list.items, { zone }));
  if (items.size === 0) return null;
  return (
    <Card title={list.title && shortText(list.title)} actions={source && <ShowQuery source={source} />}>
      <ul className="flex list-disc flex-col gap-1.5 pl-5">
        {[...items].map((item) => (
          <li key={item}>{item}</li>
        ))}
      </ul>
    </Card>
  );
}

function FactsCard({ view: { title, headline, facts } }: { view: FactsView }) {
  const zone = useZone();
  const items = facts.map(({ label, value, note }) => ({
    label: shortText(label),
    value: renderPhrase(value, { zone }),
    note: renderPhrase(note, { zone }),
  }));
  if (items.length === 0) return null;
  if (headline) return <Stats items={items} />;
  return (
    <Card title={title && shortText(title)}>
      <Facts items={items.map(({ label, value, note }) => ({ label, value: note ? `${value} (${note})` : value }))} />
    </Card>
  );
}
