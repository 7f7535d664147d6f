import type { ReactNode } from "react";
import { Badge, StatusBadge, type Tone } from "../ui/badge";

const OUTCOMES: Record<string, [Tone, string]> = {
  PROMOTED: ["good", "Promoted"],
  KEPT: ["warn", "Not promoted"],
  REFRESHED: ["info", "Refreshed"],
  SKIPPED: ["neutral", "Skipped"],
};

/** What came of a firing, or else how far it has come. */
export function FiringBadge({
  status,
  outcome,
  silentSince,
}: {
  status: string;
  outcome: string | null;
  silentSince?: string | null;
}): ReactNode {
  if (status !== "SUCCEEDED" || !outcome) return <StatusBadge status={status} />;
  if (silentSince && ["SKIPPED", "REFRESHED"].includes(outcome)) return <Badge tone="warn">No new events</Badge>;
  const [tone, label] = OUTCOMES[outcome];
  return <Badge tone={tone}>{label}</Badge>;
}
