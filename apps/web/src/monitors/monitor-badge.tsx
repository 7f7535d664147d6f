import type { ReactNode } from "react";
import { Badge, type Tone } from "../ui/badge";

const STATES: Record<string, [Tone, string]> = {
  LEARNING: ["info", "Learning"],
  WATCHING: ["good", "Watching"],
  ALARMED: ["bad", "Alarm"],
  FAILED: ["bad", "Stopped"],
  PAUSED: ["warn", "Paused"],
};

export function MonitorBadge({ state }: { state: string }): ReactNode {
  const [tone, label] = STATES[state];
  return <Badge tone={tone}>{label}</Badge>;
}
