import { DISTINCT_SERIES } from "@aftershock/report";
import { GitCompareArrows } from "lucide-react";
import Router from "next/router";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import type { Column } from "../ui/table";

/** The runs that are ticked for comparison. There can be as many as there are colours to tell them apart. */
export interface Selection {
  ids: string[];
  toggle: (id: string) => void;
}

export function useSelection(): Selection {
  const [ids, setIds] = useState<string[]>([]);
  return { ids, toggle: (id) => setIds(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]) };
}

export function selectionColumn<Row>(
  { ids, toggle }: Selection,
  runOf: (row: Row) => { id: string; name: string },
): Column<Row> {
  return {
    header: "Select",
    unlabelled: true,
    cell: (row) => {
      const { id, name } = runOf(row);
      const checked = ids.includes(id);
      return (
        <input
          type="checkbox"
          className="block size-4"
          aria-label={`Select ${name}`}
          checked={checked}
          disabled={!checked && ids.length >= DISTINCT_SERIES}
          onChange={() => toggle(id)}
        />
      );
    },
  };
}

export function CompareButton({ selection: { ids } }: { selection: Selection }): ReactNode {
  return (
    <Button
      icon={GitCompareArrows}
      disabled={ids.length < 2}
      onClick={() => Router.push(`/runs/compare?ids=${ids.join(",")}`)}
    >
      {ids.length < 2 ? "Tick runs to compare" : `Compare ${ids.length} runs`}
    </Button>
  );
}
