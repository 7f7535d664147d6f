import { toLabel } from "@aftershock/report";
import { Ban, Check, Clock, LoaderCircle, type LucideIcon, X } from "lucide-react";
import type { ReactNode } from "react";

export const TONES = {
  neutral: "bg-sunken text-muted",
  info: "bg-info-soft text-info",
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
  accent: "bg-accent-soft text-accent",
};
export type Tone = keyof typeof TONES;

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={`inline-flex max-w-full items-center gap-1 truncate rounded px-1.5 py-0.5 align-middle font-medium text-xs tracking-normal ${TONES[tone]}`}
    >
      {children}
    </span>
  );
}

const STATUSES: Record<string, [Tone, LucideIcon]> = {
  RUNNING: ["info", LoaderCircle],
  SUCCEEDED: ["good", Check],
  FAILED: ["bad", X],
  CANCELLED: ["neutral", Ban],
};

/** Whether a run, a job or a sweep has yet to end. */
export function isActive(status: string | null | undefined): boolean {
  return status === "QUEUED" || status === "RUNNING";
}

/** The status of a run, a job or a sweep, told by shape and word as well as by colour. */
export function StatusBadge({ status }: { status: string }): ReactNode {
  const [tone, Icon] = STATUSES[status] ?? ["neutral", Clock];
  return (
    <Badge tone={tone}>
      <Icon className={`size-3 ${status === "RUNNING" ? "animate-spin" : ""}`} />
      {toLabel(status)}
    </Badge>
  );
}
