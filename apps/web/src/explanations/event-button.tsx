import type { ReactNode } from "react";
import { useSelection } from "./selection";

/** Names an event, and selects it. */
export function EventButton({ event: { index, mark } }: { event: { index: number; mark?: string } }): ReactNode {
  const selection = useSelection();
  return (
    <button type="button" className="link block max-w-48 truncate py-1" onClick={() => selection.set([index])}>
      {`#${index} ${mark ?? ""}`.trim()}
    </button>
  );
}
