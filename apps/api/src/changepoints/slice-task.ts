import { InputError } from "@aftershock/base";
import { countEvents, type ObservationWindow, setWindow } from "@aftershock/events";
import { createDataset, type Dataset, recordActivity } from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { inheritedReading } from "../datasets/growing-dataset";

interface SliceRequest {
  projectId: string;
  datasetVersionId: string;
  window: ObservationWindow;
  sequence?: string;
  labels: { name: string; description?: string; tags?: string[] };
  createdById: string;
}

export async function sliceTask(request: SliceRequest, workspace: Workspace): Promise<Dataset> {
  const { projectId, datasetVersionId, window, sequence, labels, createdById } = request;
  const whole = await workspace.log(datasetVersionId);
  const sequences = whole.sequences.filter(({ id }) => id === (sequence ?? id));
  const log = setWindow({ ...whole, sequences }, window);
  if (countEvents(log) === 0) throw new InputError("No event lies in that span. Check `start`, `end` and `sequence`.");
  const reading = await inheritedReading(workspace, datasetVersionId);
  return workspace.store.db.$transaction(
    async (db) => {
      const { dataset } = await createDataset(db, { ...labels, ...reading, projectId, createdById }, { log });
      await recordActivity(db, { action: "dataset.created", subject: dataset, projectId, actorId: createdById });
      return dataset;
    },
    { timeout: 3_600_000 },
  );
}
