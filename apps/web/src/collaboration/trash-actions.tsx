import { Trash2, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Button } from "../ui/button";
import { Notice } from "../ui/states";
import { RemovalButton } from "./dependents";

const TRASH = {
  project: graphql(`mutation TrashProject($id: ID!) { result: trashProject(id: $id) { error { message } } }`),
  dataset: graphql(`mutation TrashDataset($id: ID!) { result: trashDataset(id: $id) { error { message } } }`),
  run: graphql(`mutation TrashRun($id: ID!) { result: trashRun(id: $id) { error { message } } }`),
};

const RESTORE = {
  project: graphql(`mutation RestoreProject($id: ID!) { result: restoreProject(id: $id) { error { message } } }`),
  dataset: graphql(`mutation RestoreDataset($id: ID!) { result: restoreDataset(id: $id) { error { message } } }`),
  run: graphql(`mutation RestoreRun($id: ID!) { result: restoreRun(id: $id) { error { message } } }`),
};

const PURGE = {
  dataset: graphql(`mutation PurgeDataset($id: ID!) { result: purgeDataset(id: $id) { error { message } } }`),
  run: graphql(`mutation PurgeRun($id: ID!) { result: purgeRun(id: $id) { error { message } } }`),
};

interface Trashable<Kind = keyof typeof TRASH> {
  kind: Kind;
  id: string;
}

/** Asks only if something depends on it, since the page that it is on then offers to undo it. */
export function TrashButton({ kind, id, children }: Trashable & { children?: string }): ReactNode {
  return (
    <RemovalButton
      isUndoable
      subject={{ kind, id }}
      title={`Move this ${kind} to the trash?`}
      description="It can be restored."
      submit="Move to trash"
      button={{ icon: Trash2, label: children ? undefined : "Move to trash", children }}
      onRemove={() => mutate(TRASH[kind], { id })}
    />
  );
}

export function RestoreButton({ kind, id }: Trashable): ReactNode {
  return (
    <Button icon={Undo2} onClick={() => mutate(RESTORE[kind], { id })}>
      Restore
    </Button>
  );
}

export function PurgeButton({ kind, id, name }: Trashable<keyof typeof PURGE> & { name: string }): ReactNode {
  return (
    <RemovalButton
      subject={{ kind, id }}
      title={`Delete ${name} for good?`}
      description="This cannot be undone."
      submit="Delete for good"
      button={{ variant: "quiet", children: "Delete" }}
      onRemove={() => mutate(PURGE[kind], { id })}
    />
  );
}

export function TrashedNotice({ kind, id, canRestore }: Trashable & { canRestore: boolean }): ReactNode {
  return (
    <Notice tone="warn">
      <div className="-my-1.5 flex min-h-8 flex-wrap items-center justify-between gap-x-3">
        This {kind} is in the trash, and is left out of lists.
        {canRestore && <RestoreButton kind={kind} id={id} />}
      </div>
    </Notice>
  );
}
