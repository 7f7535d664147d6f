import { useEffect, useState } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { type DataResult, useData } from "../graphql/use-data";
import { useStream } from "../graphql/use-stream";

/** A panel's views are left out: each panel fetches its own when their key changes. */
const DashboardFields = graphql(`
  fragment DashboardFields on Dashboard {
    id name description staleAfterSeconds viewerCanEdit
    project { id name team { id } }
    panels {
      id kind title width question input show scheduleId zone viewsKey refreshedAt refreshing
      stale { reason message }
      dataset { id name }
    }
  }
`);
const DashboardQuery = graphql(`query Dashboard($id: ID!) { dashboard(id: $id) { ...DashboardFields } }`, [
  DashboardFields,
]);
const DashboardUpdated = graphql(
  `subscription DashboardUpdated($id: ID!) { dashboardUpdated(id: $id) { ...DashboardFields } }`,
  [DashboardFields],
);

export type Dashboard = ResultOf<typeof DashboardFields>;
export type Panel = Dashboard["panels"][number];

export interface LiveDashboard {
  dashboard: Dashboard;
  /** While the server cannot be reached: when it was last heard from. */
  lostSince?: string;
}

/** The server sends something every ten seconds. */
const LONGEST_SILENCE_MS = 25_000;

/** A dashboard as the server last gave it, by its stream or by a query. */
export function useDashboard(id: string): DataResult<LiveDashboard> {
  const result = useData(DashboardQuery, { id });
  const [heard, setHeard] = useState<{ dashboard: Dashboard; at: string; isLost: boolean }>();
  const hear = (dashboard: Dashboard) => setHeard({ dashboard, at: new Date().toISOString(), isLost: false });
  const lose = () => setHeard((last) => last && { ...last, isLost: true });
  const { data, fetching, isCutOff, refresh } = result;
  useEffect(() => {
    if (isCutOff) lose();
    else if (data && !fetching) hear(data.dashboard);
  }, [data, fetching, isCutOff]);
  useStream(DashboardUpdated, data && { id }, {
    longestSilenceMs: LONGEST_SILENCE_MS,
    onData: ({ dashboardUpdated }) => hear(dashboardUpdated),
    onPoll: () => fetching || refresh(),
    onBreak: () => {
      lose();
      refresh();
    },
  });
  const live = heard && { dashboard: heard.dashboard, lostSince: heard.isLost ? heard.at : undefined };
  return { ...result, data: data && (live ?? data) };
}

/** The zone of all of a dashboard's dates, if they have but one. */
export function sharedZone({ panels }: Dashboard): string | undefined {
  const zones = new Set(panels.flatMap(({ zone }) => zone ?? []));
  return zones.size === 1 ? [...zones][0] : undefined;
}
