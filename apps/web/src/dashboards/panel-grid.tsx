import { type DragEvent, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { mutate } from "../graphql/client";
import { toast, toastError } from "../ui/toast";
import { UpdatePanel } from "./mutations";
import { PanelBox } from "./panel-box";
import { PANEL_WIDTHS } from "./panel-kinds";
import { PanelTools } from "./panel-tools";
import type { Dashboard, Panel } from "./use-dashboard";

/** Panels in six columns where there is room, and one above the other on a phone. */
export function PanelGrid({ dashboard, isArranging }: { dashboard: Dashboard; isArranging?: boolean }): ReactNode {
  const [panels, move] = useOrder(dashboard.panels);
  const [drag, setDrag] = useState<{ panel: Panel; over?: string }>();
  const namesDataset = new Set(panels.map(({ dataset }) => dataset?.id)).size > 1;
  const dragging = (panel: Panel, place: number) => ({
    draggable: true,
    onDragStart: ({ dataTransfer }: DragEvent) => {
      dataTransfer.setData("text/plain", panel.title);
      setDrag({ panel });
    },
    onDragEnter: (event: DragEvent) => event.preventDefault(),
    onDragOver: (event: DragEvent) => {
      event.preventDefault();
      if (drag && drag.over !== panel.id) setDrag({ ...drag, over: panel.id });
    },
    onDrop: (event: DragEvent) => {
      event.preventDefault();
      if (drag) move(drag.panel, place);
    },
    onDragEnd: () => setDrag(undefined),
  });
  return (
    <div className="@container">
      <div className="grid grid-cols-6 gap-3 sm:gap-4">
        {panels.map((panel, place) => (
          <div
            key={panel.id}
            {...(isArranging && dragging(panel, place))}
            className={`col-span-6 min-w-0 rounded-lg ${PANEL_WIDTHS[panel.width].span} ${drag?.over === panel.id ? "outline-2 outline-accent outline-dashed" : ""}`}
          >
            <PanelBox
              panel={panel}
              namesDataset={namesDataset}
              editedProjectId={dashboard.viewerCanEdit ? dashboard.project.id : undefined}
              tools={isArranging && <PanelTools panel={panel} onMove={(steps) => move(panel, place + steps)} />}
            />
          </div>
        ))}
      </div>
    </div>
  );
}

/** Shows a move at once, and saves moves in the order in which they were made. */
function useOrder(saved: Panel[]): [Panel[], (panel: Panel, place: number) => void] {
  const [order, setOrder] = useState<string[]>();
  const [unsaved, setUnsaved] = useState(0);
  const saving = useRef<Promise<unknown>>(Promise.resolve());
  const focused = useRef<Element | null>(null);
  const [lastSaved, setLastSaved] = useState(saved);
  if (saved !== lastSaved) {
    setLastSaved(saved);
    if (unsaved === 0) setOrder(undefined);
  }
  // An element that is moved in the document loses the focus.
  useLayoutEffect(() => {
    if (order && focused.current instanceof HTMLElement) focused.current.focus();
  }, [order]);
  const panels = order ? saved.toSorted((a, b) => order.indexOf(a.id) - order.indexOf(b.id)) : saved;
  function move({ id, title }: Panel, place: number) {
    if (place < 0 || place >= panels.length || panels[place].id === id) return;
    focused.current = document.activeElement;
    const others = panels.map((panel) => panel.id).filter((other) => other !== id);
    setOrder(others.toSpliced(place, 0, id));
    setUnsaved((count) => count + 1);
    toast(`${title} is now panel ${place + 1} of ${panels.length}.`);
    saving.current = saving.current
      .then(() => mutate(UpdatePanel, { id, position: place + 1 }))
      .catch(toastError)
      .finally(() => setUnsaved((count) => count - 1));
  }
  return [panels, move];
}
