import { formatCount } from "@aftershock/report";
import { ChevronLeft, ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "./button";

export interface Paging {
  /** The `first` and `after` arguments of a connection. */
  variables: { first: number; after?: string };
  cursors: string[];
  setCursors: (cursors: string[]) => void;
}

/** A place in a list that the API pages by cursor. It goes back to the first page when `filter` changes. */
export function usePaging(filter: unknown = null, size = 25): Paging {
  const key = JSON.stringify(filter);
  const [place, setPlace] = useState({ key, cursors: [] as string[] });
  const cursors = place.key === key ? place.cursors : [];
  return {
    variables: { first: size, after: cursors.at(-1) },
    cursors,
    setCursors: (next) => setPlace({ key, cursors: next }),
  };
}

export interface Connection {
  nodes: readonly unknown[];
  totalCount?: number | null;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** The foot of a paged table. It is left out where one page holds everything. */
export function Pager({ paging, connection }: { paging: Paging; connection: Connection }): ReactNode {
  const { cursors, setCursors, variables } = paging;
  const { nodes, totalCount, pageInfo } = connection;
  if (cursors.length === 0 && !pageInfo.hasNextPage) return null;
  const before = cursors.length * variables.first;
  return (
    <div className="flex items-center justify-end gap-1 border-t px-3 py-1.5 print:hidden">
      <span className="mr-2 text-muted tabular-nums">
        {formatCount(before + 1)}–{formatCount(before + nodes.length)}
        {totalCount ? ` of ${formatCount(totalCount)}` : ""}
      </span>
      <Button
        variant="quiet"
        icon={ChevronLeft}
        label="Previous page"
        disabled={cursors.length === 0}
        onClick={() => setCursors(cursors.slice(0, -1))}
      />
      <Button
        variant="quiet"
        icon={ChevronRight}
        label="Next page"
        disabled={!pageInfo.hasNextPage}
        onClick={() => setCursors([...cursors, pageInfo.endCursor ?? ""])}
      />
    </div>
  );
}
