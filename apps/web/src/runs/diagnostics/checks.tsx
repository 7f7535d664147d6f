import type { ReactNode } from "react";
import { Columns } from "../../ui/card";
import { Views, type ViewsProps } from "../../views/views";

/** Views of how well a model fits, with their figures side by side. */
export function Checks({ views, ...shared }: ViewsProps): ReactNode {
  const start = views.findIndex(({ kind }) => kind === "figure");
  const end = views.findLastIndex(({ kind }) => kind === "figure") + 1;
  return (
    <>
      <Views views={views.slice(0, start)} {...shared} />
      <Columns>
        <Views views={views.slice(start, end)} {...shared} />
      </Columns>
      <Views views={views.slice(end)} {...shared} />
    </>
  );
}
