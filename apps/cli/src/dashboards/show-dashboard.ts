import { type Client, graphql, type ResultOf } from "@aftershock/client";
import { renderText, type View } from "@aftershock/report";
import { inert, type OutputFlags, printResult } from "../output";

const Fields = graphql(`fragment DashboardFields on Dashboard {
  id name description staleAfterSeconds project { id name }
  panels {
    id kind title width question input show runId namedModelId scheduleId dataset { id name } zone
    refreshedAt refreshing stale { reason message } views choices
  }
}`);
const DashboardUpdated = graphql(
  `subscription DashboardUpdated($id: ID!) { dashboardUpdated(id: $id) { ...DashboardFields } }`,
  [Fields],
);

type Dashboard = ResultOf<typeof Fields>;
type Panel = Dashboard["panels"][number];

export interface ShowFlags extends OutputFlags {
  wait: number;
}

/** Prints a dashboard once each panel is current or has been refreshed, or as it stands when the wait is over. */
export async function showDashboard(client: Client, id: string, flags: ShowFlags): Promise<void> {
  const over = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let first: Dashboard | undefined;
  let latest: Dashboard | undefined;
  // Under a feed a panel is always behind again at once, so it is enough that it has been refreshed.
  const isReady = (panel: Panel) => {
    const before = first?.panels.find((other) => other.id === panel.id)?.refreshedAt;
    return !panel.refreshing || (Boolean(before) && panel.refreshedAt !== before);
  };
  try {
    for await (const { dashboardUpdated } of client.subscribe(DashboardUpdated, { id }, { signal: over.signal })) {
      latest = dashboardUpdated;
      first ??= latest;
      timer ??= setTimeout(() => over.abort(), 1000 * flags.wait);
      if (latest.panels.every(isReady)) break;
    }
  } catch (error) {
    if (!over.signal.aborted) throw error;
  } finally {
    clearTimeout(timer);
  }
  if (latest) printResult(flags, latest, ({ name, panels }) => [inert(name), ...panels.map(panelText)].join("\n\n"));
}

function panelText({ id, title, stale, refreshing, views, zone }: Panel, index: number): string {
  const body = views ? renderText(views as View[], { zone }) : undefined;
  return [
    `== ${index + 1}. ${inert(title)} (${id})`,
    stale && `Stale: ${inert(stale.message)}`,
    refreshing && "It is being refreshed.",
    body,
  ]
    .filter(Boolean)
    .join("\n");
}
