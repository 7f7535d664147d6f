import { NO_VALUE } from "@aftershock/report";
import type { ReactNode } from "react";
import { formatRelative } from "../format/times";

/** When something happened or will happen, with the exact local time under the pointer. */
export function Moment({ at }: { at: string | null | undefined }): ReactNode {
  if (!at) return NO_VALUE;
  return (
    <time dateTime={at} title={new Date(at).toLocaleString()} className="whitespace-nowrap text-muted">
      {formatRelative(at)}
    </time>
  );
}
