import { WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "../ui/badge";
import { Notice } from "../ui/states";
import type { LiveDashboard } from "./use-dashboard";

/** Whether the dashboard as a whole can be taken for the present. */
export function LiveBadge({ dashboard, lostSince }: LiveDashboard): ReactNode {
  if (lostSince) {
    return (
      <Badge tone="bad">
        <WifiOff className="size-3" />
        Stale: no connection
      </Badge>
    );
  }
  const isStale = dashboard.panels.some(({ stale }) => stale && stale.reason !== "UNAVAILABLE");
  return (
    <Badge tone={isStale ? "warn" : "good"}>
      <span className="size-1.5 rounded-full bg-current" />
      {isStale ? "Stale" : "Live"}
    </Badge>
  );
}

/** What makes many panels stale at once, said once. */
export function StaleNotices({ dashboard, lostSince }: LiveDashboard): ReactNode {
  const silences = dashboard.panels.flatMap(({ stale, dataset }) =>
    stale?.reason === "OLD_DATA" ? `${dataset?.name}: ${stale.message}` : [],
  );
  return (
    <>
      {lostSince && (
        <Notice tone="bad" title="The connection to the server is lost">
          This is how things stood at {new Date(lostSince).toLocaleString()}. It will catch up when the server is back.
        </Notice>
      )}
      {silences.length > 0 && <Notice tone="warn">{[...new Set(silences)].join("\n")}</Notice>}
    </>
  );
}
