import Link from "next/link";
import type { ReactNode } from "react";
import { Swatch } from "../../charts/legend";
import type { ComparedRun } from "./compare-query";

export function RunLink({ run: { id, label, color } }: { run: ComparedRun }): ReactNode {
  return (
    <Link className="link inline-flex min-h-6 items-center gap-1.5 text-ink" href={`/runs/${id}`}>
      <Swatch color={color} />
      <span className="max-w-56 truncate">{label}</span>
    </Link>
  );
}
