import type { View } from "@aftershock/report";
import { LoaderCircle, TriangleAlert } from "lucide-react";
import Link from "next/link";
import { memo, type ReactNode, useEffect, useRef } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { ErrorBoundary } from "../shell/error-boundary";
import { Badge } from "../ui/badge";
import { Moment } from "../ui/moment";
import { Loading, Notice } from "../ui/states";
import { useZone, ZoneProvider } from "../zones/zone";
import { AlarmList } from "./alarm-list";
import { pageOfPanel } from "./panel-kinds";
import { PanelViews } from "./panel-views";
import type { Panel } from "./use-dashboard";

export const PanelQuery = graphql(`query Panel($id: ID!) { panel(id: $id) { id viewsKey views choices } }`);

const STALE_WORDS = { UNAVAILABLE: "Hidden", REFRESH_FAILED: "Stale", BEHIND: "Stale", OLD_DATA: "Old data" };
/** The heartbeat redraws a dashboard, but a chart only when its views change. */
const SteadyViews = memo(PanelViews);

export interface PanelBoxProps {
  panel: Panel;
  /** Names the dataset and its zone, where the dashboard has several. */
  namesDataset: boolean;
  /** The dashboard's project, for those who may edit it. */
  editedProjectId?: string;
  /** A row of controls above its title. */
  tools?: ReactNode;
}

export function PanelBox({ panel, namesDataset, editedProjectId, tools }: PanelBoxProps): ReactNode {
  const { title, stale, refreshing, refreshedAt, dataset } = panel;
  const views = useViews(panel);
  const zone = useZone(panel.zone);
  const href = pageOfPanel(panel);
  const editing = editedProjectId && dataset ? { projectId: editedProjectId, datasetId: dataset.id } : undefined;
  const isSlow = panel.kind === "QUESTION" || panel.kind === "RECORD";
  const problem = stale && stale.reason !== "OLD_DATA" ? stale.message : undefined;
  return (
    <article aria-label={title} className="flex h-full min-w-0 flex-col gap-2.5 rounded-lg border bg-surface px-4 py-3">
      {tools}
      <header className="flex flex-wrap items-center gap-x-2.5">
        <h2 className="min-w-0 font-semibold text-base">
          {href ? (
            <Link href={href} draggable={false} className="hover:text-accent">
              {title}
            </Link>
          ) : (
            title
          )}
        </h2>
        {stale && (problem || namesDataset) && (
          <Badge tone="warn">
            <TriangleAlert className="size-3" />
            {STALE_WORDS[stale.reason]}
          </Badge>
        )}
        <p className="ml-auto flex min-w-0 items-center gap-1.5 text-muted text-xs">
          {namesDataset && dataset && (
            <span className="truncate">{[dataset.name, panel.zone && zone].filter(Boolean).join(" · ")}</span>
          )}
          {refreshing && views && isSlow && <LoaderCircle aria-label="Refreshing" className="size-3 animate-spin" />}
          {(isSlow || problem) && refreshedAt && (
            <span className="whitespace-nowrap">
              Updated <Moment at={refreshedAt} />
            </span>
          )}
        </p>
      </header>
      {problem && <Notice tone="warn">{problem}</Notice>}
      {views ? (
        <ZoneProvider zone={panel.zone}>
          <ErrorBoundary>
            {panel.kind === "ALARMS" ? <AlarmList views={views} editing={editing} /> : <SteadyViews views={views} />}
          </ErrorBoundary>
        </ZoneProvider>
      ) : (
        !problem && <Loading height={panel.kind === "SUMMARY" ? 68 : 280} />
      )}
    </article>
  );
}

/** Fetches a panel's views whenever their key has changed, one request at a time. */
function useViews({ id, viewsKey, stale }: Panel): View[] | undefined {
  const isShown = viewsKey !== null && stale?.reason !== "UNAVAILABLE";
  const { data, fetching, refresh } = useData(PanelQuery, { id }, { pause: !isShown });
  const askedFor = useRef(viewsKey);
  const held = data?.panel.viewsKey;
  useEffect(() => {
    if (!isShown || fetching || held === undefined || held === viewsKey || askedFor.current === viewsKey) return;
    askedFor.current = viewsKey;
    refresh();
  }, [isShown, fetching, held, viewsKey, refresh]);
  return isShown ? ((data?.panel.views ?? undefined) as View[] | undefined) : undefined;
}
