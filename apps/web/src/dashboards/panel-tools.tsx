import { ArrowLeft, ArrowRight, GripVertical, Trash2 } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { EditPanel } from "./panel-dialogs";
import type { Panel } from "./use-dashboard";

const RemovePanel = graphql(`mutation RemovePanel($id: ID!) { removePanel(id: $id) { error { message } } }`);

const STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** Moves a panel by its buttons or the arrow keys, edits it or removes it. */
export function PanelTools({ panel, onMove }: { panel: Panel; onMove: (steps: number) => void }): ReactNode {
  const { id, title } = panel;
  function moveByKey(event: KeyboardEvent) {
    const steps = STEPS[event.key];
    if (!steps) return;
    event.preventDefault();
    onMove(steps);
  }
  return (
    <div className="-mx-4 -mt-3 flex cursor-grab items-center rounded-t-lg border-b bg-sunken px-2 py-1">
      <GripVertical className="mx-1 text-muted" />
      <fieldset aria-label={`Move ${title}`} className="mr-auto flex" onKeyDown={moveByKey}>
        <Button variant="quiet" icon={ArrowLeft} label={`Move ${title} earlier`} onClick={() => onMove(-1)} />
        <Button variant="quiet" icon={ArrowRight} label={`Move ${title} later`} onClick={() => onMove(1)} />
      </fieldset>
      <EditPanel panel={panel} />
      <FormDialog
        danger
        title={`Remove ${title}?`}
        submit="Remove"
        button={{ variant: "quiet", icon: Trash2, label: `Remove ${title}` }}
        onSubmit={() => mutate(RemovePanel, { id })}
      />
    </div>
  );
}
