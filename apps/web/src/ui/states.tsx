import { CircleAlert, CircleCheck, Inbox, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "./badge";

export interface EmptyProps {
  icon?: LucideIcon;
  title: string;
  /** What would be here, and how to get it. */
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Icon = Inbox, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="flex flex-col items-center px-4 py-10 text-center">
      <span className="mb-3 rounded-lg bg-sunken p-2.5 text-muted">
        <Icon className="size-5" />
      </span>
      <p className="font-semibold text-base">{title}</p>
      {children && <p className="mt-1 max-w-md text-muted">{children}</p>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

/** Holds the place of what is on its way. `height` is in pixels. */
export function Loading({ height = 160 }: { height?: number }): ReactNode {
  return (
    <div
      role="status"
      aria-busy
      aria-label="Loading"
      className="animate-pulse rounded-lg bg-sunken"
      style={{ height }}
    />
  );
}

const NOTICE_ICONS = { info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

export interface NoticeProps {
  tone?: keyof typeof NOTICE_ICONS;
  title?: string;
  children?: ReactNode;
}

export function Notice({ tone = "info", title, children }: NoticeProps): ReactNode {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div role={tone === "bad" ? "alert" : undefined} className={`flex gap-2.5 rounded-lg px-3.5 py-2.5 ${TONES[tone]}`}>
      <Icon className="mt-0.5" />
      <div className="min-w-0 flex-1 whitespace-pre-line text-ink">
        {title && <p className="font-semibold">{title}</p>}
        {children}
      </div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly string[] }): ReactNode {
  return warnings.length > 0 && <Notice tone="warn">{warnings.join("\n")}</Notice>;
}
