import type { LegendItem } from "@aftershock/report";
import type { ReactNode } from "react";

const SHAPES = {
  line: "w-3.5 border-t-2",
  dashed: "w-3.5 border-t-2 border-dashed",
  area: "size-2.5 rounded-xs border-[5px]",
  dot: "size-2 rounded-full border-4",
};

export function Swatch({ color, opacity, shape = "area" }: Omit<LegendItem, "label">): ReactNode {
  return <span className={`inline-block shrink-0 ${SHAPES[shape]}`} style={{ borderColor: color, opacity }} />;
}

export function Legend({ items }: { items: readonly LegendItem[] }): ReactNode {
  return (
    <ul aria-label="Legend" className="flex flex-wrap gap-x-4 gap-y-1 text-muted text-xs">
      {items.map(({ label, color, opacity, shape }) => (
        <li key={label + color} className="flex max-w-64 items-center gap-1.5">
          <Swatch color={color} opacity={opacity} shape={shape} />
          <span className="truncate">{label}</span>
        </li>
      ))}
    </ul>
  );
}
